apiVersion: v1
kind: Service
metadata:
  name: {{ include "deblur.name" . }}-api
  labels: {{- include "deblur.labels" . | nindent 4 }}
spec:
  selector: {{- include "deblur.selector" (list . "api") | nindent 4 }}
  ports:
    - { name: http, port: 80, targetPort: http }
{{- if .Values.ingress.enabled }}
{{- $host := required "ingress.enabled needs ingress.host: the service needs a host name of its own." .Values.ingress.host }}
---
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: {{ include "deblur.name" . }}
  labels: {{- include "deblur.labels" . | nindent 4 }}
  annotations: {{- toYaml .Values.ingress.annotations | nindent 4 }}
spec:
  {{- with .Values.ingress.className }}
  ingressClassName: {{ quote . }}
  {{- end }}
  {{- with .Values.ingress.tlsSecret }}
  tls:
    - { hosts: [{{ quote $host }}], secretName: {{ quote . }} }
  {{- end }}
  rules:
    - host: {{ quote $host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: {{ include "deblur.name" . }}-api, port: { name: http } }
{{- end }}
