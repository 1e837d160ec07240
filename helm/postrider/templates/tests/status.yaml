apiVersion: v1
kind: Pod
metadata:
  name: {{ include "postrider.name" . }}-test
  labels: {{- merge (include "postrider.labels" . | fromYaml) (include "postrider.testPod" . | fromYaml) | toYaml | nindent 4 }}
  annotations:
    helm.sh/hook: test
    helm.sh/hook-delete-policy: before-hook-creation
spec:
  restartPolicy: Never
  automountServiceAccountToken: false
  enableServiceLinks: false
  imagePullSecrets: {{- toYaml .Values.imagePullSecrets | nindent 4 }}
  securityContext: {{- toYaml .Values.podSecurityContext | nindent 4 }}
  nodeSelector: {{- toYaml .Values.nodeSelector | nindent 4 }}
  tolerations: {{- toYaml .Values.tolerations | nindent 4 }}
  containers:
    # Passes only if the Service, the admin token and the database work, and a worker is alive.
    - name: status
      image: {{ include "postrider.image" . | quote }}
      imagePullPolicy: {{ .Values.image.pullPolicy }}
      args: [status, --check]
      env:
        - name: POSTRIDER_URL
          {{- with include "postrider.adminPort" . }}
          value: http://{{ include "postrider.name" $ }}-admin:{{ . }}
          {{- else }}
          value: http://{{ include "postrider.name" . }}:{{ .Values.service.port }}
          {{- end }}
        - name: POSTRIDER_ADMIN_TOKEN
          valueFrom:
            secretKeyRef:
              name: {{ include "postrider.secret" . }}
              key: admin-token
      securityContext: {{- include "postrider.containerSecurity" . | nindent 8 }}
      resources:
        requests: {cpu: 100m, memory: 256Mi}
        limits: {memory: 256Mi}
