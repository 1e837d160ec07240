{{/*
The running image, if its pod must not be replaced. Chart 1.0.0 gave it no command, and then an image before PostgreSQL 18
has its data in the pod. Only that chart's default is known not to be one: a tag need not tell.
*/}}
{{- define "postrider.keptPostgresImage" }}
{{- $live := lookup "apps/v1" "StatefulSet" .Release.Namespace (printf "%s-postgres" (include "postrider.name" .)) }}
{{- $kept := dig "spec" "updateStrategy" "rollingUpdate" "partition" 0 $live }}
{{- range dig "spec" "template" "spec" "containers" list $live }}
{{- if and (eq .name "postgres") (or $kept (and (not .command) (ne .image "postgres:18"))) }}
{{- .image }}
{{- end }}
{{- end }}
{{- end }}
{{- if eq .Values.database.mode "bundled" }}
{{- $name := printf "%s-postgres" (include "postrider.name" .) }}
{{- $bundled := .Values.database.bundled }}
{{- $keptImage := include "postrider.keptPostgresImage" . }}
{{- if and $keptImage (ne $keptImage $bundled.image) }}
{{- fail (printf "The running %s may keep its data in its pod, which another image would replace. Run postrider backup, then kubectl delete statefulset -n %s %s, upgrade, and restore if the database is empty." $keptImage .Release.Namespace $name) }}
{{- end }}
{{- if not $bundled.existingSecret }}
{{- $stored := (lookup "v1" "Secret" .Release.Namespace $name).data | default dict }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}
  labels: {{- include "postrider.labels" . | nindent 4 }}
  annotations:
    helm.sh/resource-policy: keep
data:
  password: {{ $stored.password | default (randAlphaNum 32 | b64enc) | quote }}
{{- end }}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}
  labels: {{- include "postrider.labels" . | nindent 4 }}
spec:
  selector: {{- include "postrider.postgresPod" . | nindent 4 }}
  ports:
    - name: postgres
      port: 5432
      targetPort: postgres
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  labels: {{- include "postrider.labels" . | nindent 4 }}
spec:
  serviceName: {{ $name }}
  replicas: 1
  {{- if $keptImage }}
  # The pod may hold the data, so it stays as it is until this StatefulSet is deleted.
  updateStrategy:
    type: RollingUpdate
    rollingUpdate:
      partition: 1
  {{- end }}
  selector:
    matchLabels: {{- include "postrider.postgresPod" . | nindent 6 }}
  template:
    metadata:
      labels: {{- include "postrider.postgresPod" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      imagePullSecrets: {{- toYaml .Values.imagePullSecrets | nindent 8 }}
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: postgres
          image: {{ $bundled.image | quote }}
          # Before 18, the image keeps its data in a volume of its own, which hides the claim and ends with the pod.
          # Data that the claim has already is used wherever it is, so a wrong major version fails and does not start empty.
          command:
            - sh
            - -c
            - |
              export PGDATA="/var/lib/postgresql/$PG_MAJOR/docker"
              for folder in "$PGDATA" /var/lib/postgresql/data /var/lib/postgresql/*/docker; do
                if [ -s "$folder/PG_VERSION" ]; then PGDATA=$folder; break; fi
              done
              exec docker-entrypoint.sh "$@"
            - sh
          args: [-c, max_connections=200, -c, shared_buffers=256MB, -c, max_wal_size=2GB]
          env:
            - name: POSTGRES_USER
              value: postrider
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: {{ $bundled.existingSecret | default $name }}
                  key: password
          ports:
            - name: postgres
              containerPort: 5432
          # Over TCP, because the image's first set-up answers on the socket before it is done.
          readinessProbe:
            exec:
              command: [pg_isready, -U, postrider, -h, 127.0.0.1]
            periodSeconds: 5
            timeoutSeconds: 3
          securityContext: {{- include "postrider.containerSecurity" . | nindent 12 }}
          resources: {{- toYaml $bundled.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql}
            - {name: socket, mountPath: /var/run/postgresql}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: socket, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        {{- with .Values.database.storageClass }}
        storageClassName: {{ . }}
        {{- end }}
        resources:
          requests:
            storage: {{ .Values.database.size }}
{{- end }}
