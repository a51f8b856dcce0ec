{{/* What is left for jobs: the process needs 300 MB, and .NET keeps its heap within three quarters of a container's limit. */}}
{{- define "deblur.jobBytes" -}}
{{ div (mul 3 (sub (mul .Values.worker.memoryMiB 1048576) 300000000)) 4 }}
{{- end }}

{{/* The largest JPEG or RAW file that such a worker holds, by docs/memory.md; at most the service's own default. */}}
{{- define "deblur.maxPixels" -}}
{{ min 110000000 (div (sub (include "deblur.jobBytes" .) 565000000) 57) }}
{{- end }}

{{/* The environment that every process shares. */}}
{{- define "deblur.settings" -}}
{{- $own := dict "ASPNETCORE_URLS" "http://+:8080" "Worker__Threads" .Values.worker.cores }}
{{- $_ := set $own "Worker__MemoryBytes" (include "deblur.jobBytes" .) }}
{{- $all := dict "Limits__MaxPixels" (include "deblur.maxPixels" .) }}
{{- range $name, $value := .Values.settings }}
  {{- if regexMatch "(?i)^(ConnectionStrings__|Auth__Keys__|Auth__AdminKey|Webhooks__Secret|Storage__S3__(Access|Secret)Key)" $name }}
    {{- fail (printf "settings.%s is a secret. Put it into the Secret that secrets.storage or secrets.access names." $name) }}
  {{- else if has (lower $name) (keys $own | join " " | lower | splitList " ") }}
    {{- fail (printf "settings.%s is set by the chart. Change worker.cores or worker.memoryMiB to size the workers." $name) }}
  {{- end }}
  {{- $_ := set $all $name $value }}
{{- end }}
{{- range $name, $value := merge $all $own }}
- name: {{ $name | quote }}
  {{- /* Helm reads a number as a float, and would write a large one with an exponent. */}}
  value: {{ ternary (int64 $value) $value (kindIs "float64" $value) | quote }}
{{- end }}
{{- end }}
