# Every part of the chart is switched on.
image: { pullSecrets: [registry] }
settings:
  Limits__MaxUploadBytes: 20000000
  Jobs__Retention: "1.00:00:00"
  Auth__AllowAnonymous: false
worker: { cores: 1, memoryMiB: 2048 }
ingress: { enabled: true, className: nginx, host: deblur.example, tlsSecret: deblur-tls }
monitoring: { enabled: true, labels: { release: prometheus } }
keda: { enabled: true, prometheus: "http://prometheus.example:9090", minWorkers: 0 }
