{{- if .Values.monitoring.enabled }}
{{- $labels := merge (include "deblur.labels" . | fromYaml) .Values.monitoring.labels }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: {{ include "deblur.name" . }}
  labels: {{- toYaml $labels | nindent 4 }}
spec:
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels: {{- include "deblur.release" . | nindent 6 }}
  endpoints:
    - port: http
      path: /metrics
      interval: 15s
      authorization:
        credentials: { name: {{ quote .Values.secrets.access }}, key: Auth__AdminKey }
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ include "deblur.name" . }}
  labels: {{- toYaml $labels | nindent 4 }}
spec: {{- .Files.Get "monitoring/alerts.yaml" | replace `job="deblur"` (include "deblur.series" .) | nindent 2 }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ include "deblur.name" . }}-dashboard
  labels:
    {{- include "deblur.labels" . | nindent 4 }}
    grafana_dashboard: "1"
data:
  deblur.json: | {{- .Files.Get "monitoring/dashboard.json" | nindent 4 }}
{{- end }}
