apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "deblur.name" . }}
  labels: {{- include "deblur.labels" . | nindent 4 }}
  annotations: {{- toYaml .Values.serviceAccount.annotations | nindent 4 }}
{{- range $component := list "api" "worker" }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "deblur.name" $ }}-{{ $component }}
  labels: {{- include "deblur.labels" $ | nindent 4 }}
spec:
  {{- /* An upgrade must not reset the number that KEDA has chosen. */}}
  {{- if not (and (eq $component "worker") $.Values.keda.enabled) }}
  replicas: {{ (get $.Values $component).replicas }}
  {{- end }}
  selector:
    matchLabels: {{- include "deblur.selector" (list $ $component) | nindent 6 }}
  template: {{- include "deblur.pod" (list $ $component) | nindent 4 }}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ include "deblur.name" $ }}-{{ $component }}
  labels: {{- include "deblur.labels" $ | nindent 4 }}
spec:
  # Rounded up, so that even a single pod never blocks the draining of a node.
  maxUnavailable: 25%
  selector:
    matchLabels: {{- include "deblur.selector" (list $ $component) | nindent 6 }}
{{- end }}
