{{- with .Values.keda }}
{{- if .enabled }}
{{- if not $.Values.monitoring.enabled }}
  {{- fail "keda.enabled needs monitoring.enabled, since KEDA reads the queue from Prometheus." }}
{{- else if gt (int .minWorkers) (int .maxWorkers) }}
  {{- fail "keda.minWorkers must not be above keda.maxWorkers." }}
{{- end }}
{{- $series := include "deblur.series" $ }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ include "deblur.name" $ }}-worker
  labels: {{- include "deblur.labels" $ | nindent 4 }}
spec:
  scaleTargetRef:
    name: {{ include "deblur.name" $ }}-worker
  minReplicaCount: {{ .minWorkers }}
  maxReplicaCount: {{ .maxWorkers }}
  pollingInterval: 15
  # While Prometheus gives no answer, jobs must still run.
  fallback:
    failureThreshold: 3
    replicas: {{ min .maxWorkers (max 1 .minWorkers $.Values.worker.replicas) }}
  advanced:
    horizontalPodAutoscalerConfig:
      behavior:
        # A worker that is removed hands its jobs back, and they start again. So wait for as long as a job may take by default.
        scaleDown:
          stabilizationWindowSeconds: 600
  triggers:
    - type: prometheus
      metricType: AverageValue
      metadata:
        serverAddress: {{ required "keda.enabled needs keda.prometheus, the address of Prometheus." .prometheus | quote }}
        # Running jobs count, or workers would be removed in mid-job as soon as the queue was empty.
        query: max(deblur_queue_length{ {{- $series -}} }) + max(deblur_jobs_running{ {{- $series -}} })
        threshold: {{ mul .jobsPerCore $.Values.worker.cores | quote }}
        # No answer must not be read as an empty queue.
        ignoreNullValues: "false"
{{- end }}
{{- end }}
