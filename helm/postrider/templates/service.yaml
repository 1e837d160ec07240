apiVersion: v1
kind: Service
metadata:
  name: {{ include "postrider.name" . }}
  labels: {{- include "postrider.labels" . | nindent 4 }}
  annotations: {{- toYaml .Values.service.annotations | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector:
    {{- include "postrider.nodes" . | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - name: http
      port: {{ .Values.service.port }}
      targetPort: http
{{- with include "postrider.adminPort" . }}
---
# Apart from the other, so that neither service.type nor the Ingress can publish it.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "postrider.name" $ }}-admin
  labels: {{- include "postrider.labels" $ | nindent 4 }}
spec:
  type: ClusterIP
  selector:
    {{- include "postrider.nodes" $ | nindent 4 }}
    app.kubernetes.io/component: api
  ports:
    - name: admin
      port: {{ . }}
      targetPort: admin
{{- end }}
