# docs/deploying.md explains these, and how to make the images and the two Secrets.

image:
  api: deblur-api
  worker: deblur-worker
  # By default the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# The names of Secrets that you make. Each key of a Secret is the name of a setting.
secrets:
  # For every process: ConnectionStrings__Postgres, and any Storage__S3__AccessKey and Storage__S3__SecretKey.
  storage: deblur-storage
  # For the APIs only, since workers open users' files: Auth__AdminKey, and any Auth__Keys__<owner> and Webhooks__Secret.
  access: deblur-access

# Any other setting of docs/operating.md, for every process, such as `Storage__S3__Bucket: pictures`.
settings: {}

serviceAccount:
  # Such as eks.amazonaws.com/role-arn, for a bucket with no keys.
  annotations: {}

api:
  replicas: 2
  # Requested. There is no limit, since throttling would only delay answers.
  cpu: 250m
  # Requested, and the limit.
  memoryMiB: 1024
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

worker:
  # Unless keda.enabled.
  replicas: 2
  # Requested, and set as Worker__Threads.
  cores: 2
  # Requested, and the limit. Worker__MemoryBytes and Limits__MaxPixels follow from it.
  memoryMiB: 4096
  podAnnotations: {}
  nodeSelector: {}
  tolerations: []

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  # The controller must pass bodies of 100 MB, wait 90 s for an answer, and not buffer event streams.
  annotations: {}

# Needs the Prometheus Operator. It adds a ServiceMonitor, the alert rules, and the dashboard for Grafana's sidecar.
monitoring:
  enabled: false
  # Those by which your Prometheus selects monitors and rules, such as `release: kube-prometheus-stack`.
  labels: {}

# Needs KEDA, and monitoring.enabled.
keda:
  enabled: false
  # The address of the Prometheus that scrapes the APIs.
  prometheus: ""
  # With 0, the first job after a pause waits for a worker to start.
  minWorkers: 1
  maxWorkers: 10
  # Unfinished jobs that one core should have: the one that it runs, and those that wait for it.
  jobsPerCore: 2
