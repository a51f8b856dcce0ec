{{/* Short enough for a suffix within the 63 characters of a Service's name. */}}
{{- define "deblur.name" -}}
{{ ternary .Release.Name (print .Release.Name "-deblur") (contains "deblur" .Release.Name) | trunc 52 | trimSuffix "-" }}
{{- end }}

{{- define "deblur.release" -}}
app.kubernetes.io/name: deblur
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "deblur.labels" -}}
{{ include "deblur.release" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Takes the root and a component: api or worker. */}}
{{- define "deblur.selector" -}}
{{ include "deblur.release" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{/* The labels by which Prometheus knows this release's APIs. */}}
{{- define "deblur.series" -}}
job="deblur", namespace="{{ .Release.Namespace }}", service="{{ include "deblur.name" . }}-api"
{{- end }}
