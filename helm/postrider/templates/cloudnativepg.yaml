{{- if eq .Values.database.mode "cloudnativepg" }}
{{- $storage := dict "size" .Values.database.size }}
{{- with .Values.database.storageClass }}
{{- $_ := set $storage "storageClass" . }}
{{- end }}
{{- $ours := dict "storage" $storage "bootstrap" (include "postrider.bootstrap" . | fromYaml) }}
apiVersion: postgresql.cnpg.io/v1
kind: Cluster
metadata:
  name: {{ include "postrider.name" . }}-db
  labels: {{- include "postrider.labels" . | nindent 4 }}
  annotations:
    # Deleting the cluster would delete its volumes.
    helm.sh/resource-policy: keep
spec: {{- mergeOverwrite $ours (omit .Values.database.cloudnativepg "bootstrap") | toYaml | nindent 2 }}
{{- end }}
