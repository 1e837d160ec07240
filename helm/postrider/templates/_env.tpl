{{/* What every node gets. Its roles come from its deployment. */}}
{{- define "postrider.env" -}}
{{- $name := include "postrider.name" . -}}
{{- $database := .Values.database -}}
{{- if eq $database.mode "bundled" -}}
- name: DATABASE_PASSWORD
  valueFrom:
    secretKeyRef:
      name: {{ $database.bundled.existingSecret | default (printf "%s-postgres" $name) }}
      key: password
- name: POSTRIDER_DATABASE_URL
  value: postgres://postrider:$(DATABASE_PASSWORD)@{{ $name }}-postgres:5432/postrider
{{- else if eq $database.mode "cloudnativepg" -}}
{{ include "postrider.cloudnativepgEnv" . }}
{{- else -}}
- name: POSTRIDER_DATABASE_URL
  valueFrom:
    secretKeyRef:
      name: {{ required "database.external.existingSecret must name the Secret with the database's URL" $database.external.existingSecret }}
      key: {{ $database.external.key }}
{{- end }}
- name: POSTRIDER_ADMIN_TOKEN
  valueFrom:
    secretKeyRef:
      name: {{ include "postrider.secret" . }}
      key: admin-token
- name: POSTRIDER_ENCRYPTION_KEY
  valueFrom:
    secretKeyRef:
      name: {{ include "postrider.secret" . }}
      key: encryption-key
- name: POSTRIDER_DECRYPTION_KEYS
  valueFrom:
    secretKeyRef:
      name: {{ include "postrider.secret" . }}
      key: decryption-keys
      optional: true
- name: POSTRIDER_HOST
  value: 0.0.0.0
- name: POSTRIDER_PORT
  value: "8071"
{{- if include "postrider.adminPort" . }}
- name: POSTRIDER_ADMIN_PORT
  value: {{ include "postrider.adminPort" . | quote }}
{{- end }}
- name: POSTRIDER_PUBLIC_URL
  value: {{ include "postrider.publicUrl" . | quote }}
- name: POSTRIDER_DRAIN_TIMEOUT
  value: {{ .Values.drainSeconds }}s
{{- if .Values.metrics.enabled }}
- name: POSTRIDER_METRICS_PORT
  value: "9464"
{{- end }}
{{- if include "postrider.trustedCaVolume" . }}
- name: POSTRIDER_TRUSTED_CA_FILE
  value: /etc/postrider/trusted-ca/ca.crt
{{- end }}
{{- if (.Values.mail).existingSecret }}
- name: POSTRIDER_SMTP_URL
  valueFrom:
    secretKeyRef:
      name: {{ .Values.mail.existingSecret }}
      key: {{ .Values.mail.key | default "url" }}
- name: POSTRIDER_MAIL_FROM
  value: {{ required "mail.from must be the address that mail comes from" .Values.mail.from | quote }}
{{- end }}
{{- range $setting, $value := .Values.settings }}
- name: POSTRIDER_{{ $setting }}
  {{- /* Helm reads numbers as floats, and would write a million as 1e+06. */}}
  value: {{ ternary (int64 $value) $value (kindIs "float64" $value) | quote }}
{{- end }}
{{- with .Values.extraEnv }}
{{ toYaml . }}
{{- end }}
{{- end -}}
