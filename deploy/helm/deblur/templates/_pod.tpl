{{/* The pod template of a Deployment. Takes the root and a component: api or worker. */}}
{{- define "deblur.pod" -}}
{{- $root := first . }}
{{- $component := last . }}
{{- $values := get $root.Values $component }}
{{- $isApi := eq $component "api" -}}
metadata:
  labels: {{- include "deblur.selector" . | nindent 4 }}
  annotations: {{- toYaml $values.podAnnotations | nindent 4 }}
spec:
  serviceAccountName: {{ include "deblur.name" $root }}
  automountServiceAccountToken: false
  enableServiceLinks: false
  # A worker hands its jobs back within 8 s. An API waits 5 s, and then gives its requests 30 s.
  terminationGracePeriodSeconds: 45
  {{- with $root.Values.image.pullSecrets }}
  imagePullSecrets:
    {{- range . }}
    - name: {{ quote . }}
    {{- end }}
  {{- end }}
  nodeSelector: {{- toYaml $values.nodeSelector | nindent 4 }}
  tolerations: {{- toYaml $values.tolerations | nindent 4 }}
  {{- if $isApi }}
  topologySpreadConstraints:
    - topologyKey: kubernetes.io/hostname
      maxSkew: 1
      whenUnsatisfiable: ScheduleAnyway
      labelSelector:
        matchLabels: {{- include "deblur.selector" . | nindent 10 }}
  {{- end }}
  securityContext:
    runAsNonRoot: true
    # The user app of .NET's images. The group may read a projected token, such as that of an EKS role.
    runAsUser: 1654
    fsGroup: 1654
    seccompProfile: { type: RuntimeDefault }
  volumes:
    - { name: tmp, emptyDir: {} }
  containers:
    - name: {{ $component }}
      image: {{ printf "%s:%s" (get $root.Values.image $component) (default $root.Chart.AppVersion $root.Values.image.tag) | quote }}
      imagePullPolicy: {{ $root.Values.image.pullPolicy }}
      ports:
        - { name: http, containerPort: 8080 }
      envFrom:
        - secretRef: { name: {{ quote $root.Values.secrets.storage }} }
        {{- if $isApi }}
        - secretRef: { name: {{ quote $root.Values.secrets.access }} }
        {{- end }}
      env:
        # By name too, so that a pod does not start without it. Each API would otherwise try to keep a database of its own.
        - name: ConnectionStrings__Postgres
          valueFrom:
            secretKeyRef: { name: {{ quote $root.Values.secrets.storage }}, key: ConnectionStrings__Postgres }
        {{- include "deblur.settings" $root | trim | nindent 8 }}
      resources:
        requests:
          cpu: {{ ternary $values.cpu $values.cores $isApi | quote }}
          memory: {{ int64 $values.memoryMiB }}Mi
        limits:
          memory: {{ int64 $values.memoryMiB }}Mi
      # A process listens only after it has migrated the database, which may take minutes.
      startupProbe:
        httpGet: { path: /health/live, port: http }
        periodSeconds: 2
        timeoutSeconds: 5
        failureThreshold: 300
      livenessProbe:
        httpGet: { path: /health/live, port: http }
        timeoutSeconds: 5
        failureThreshold: 6
      # The check itself gives the database and the bucket 5 s.
      readinessProbe:
        httpGet: { path: /health/ready, port: http }
        periodSeconds: 5
        timeoutSeconds: 6
      {{- if $isApi }}
      # Requests keep coming until every node has heard that the pod is going.
      lifecycle:
        preStop:
          exec: { command: [sleep, "5"] }
      {{- end }}
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: tmp, mountPath: /tmp }
{{- end }}
