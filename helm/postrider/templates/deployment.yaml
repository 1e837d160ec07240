{{- range $component, $deployment := include "postrider.deployments" . | fromYaml }}
{{- $own := get $.Values $component }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $deployment.name }}
  labels: {{- include "postrider.labels" $ | nindent 4 }}
spec:
  {{- if not (or $own.autoscaling.enabled $deployment.keda) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  strategy:
    rollingUpdate:
      maxUnavailable: 0
      maxSurge: 1
  selector:
    matchLabels:
      {{- include "postrider.nodes" $ | nindent 6 }}
      app.kubernetes.io/component: {{ $component }}
  template:
    metadata:
      labels:
        {{- include "postrider.nodes" $ | nindent 8 }}
        app.kubernetes.io/component: {{ $component }}
        {{- with $.Values.podLabels }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
      annotations: {{- toYaml $.Values.podAnnotations | nindent 8 }}
    spec:
      {{- with $.Values.serviceAccountName }}
      serviceAccountName: {{ . }}
      {{- end }}
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Requests and then attempts may each take the drain time. The rest is for the preStop hook and the last writes.
      terminationGracePeriodSeconds: {{ add (mul 2 $.Values.drainSeconds) 20 }}
      imagePullSecrets: {{- toYaml $.Values.imagePullSecrets | nindent 8 }}
      securityContext: {{- toYaml $.Values.podSecurityContext | nindent 8 }}
      nodeSelector: {{- toYaml $.Values.nodeSelector | nindent 8 }}
      tolerations: {{- toYaml $.Values.tolerations | nindent 8 }}
      affinity: {{- toYaml $.Values.affinity | nindent 8 }}
      {{- with $.Values.spreadAcross }}
      topologySpreadConstraints:
        {{- range . }}
        - topologyKey: {{ . }}
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "postrider.nodes" $ | nindent 14 }}
              app.kubernetes.io/component: {{ $component }}
        {{- end }}
      {{- end }}
      {{- if eq $.Values.database.mode "bundled" }}
      initContainers:
        - name: await-database
          image: {{ $.Values.database.bundled.image | quote }}
          command:
            - sh
            - -c
            - until pg_isready -U postrider -h {{ include "postrider.name" $ }}-postgres; do sleep 1; done
          securityContext: {{- include "postrider.containerSecurity" $ | nindent 12 }}
          resources: {{- toYaml $own.resources | nindent 12 }}
      {{- end }}
      containers:
        - name: postrider
          image: {{ include "postrider.image" $ | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          args: [serve]
          env:
            - name: POSTRIDER_ROLES
              value: {{ $deployment.roles }}
            {{- include "postrider.env" $ | nindent 12 }}
          ports:
            - name: http
              containerPort: 8071
            {{- with include "postrider.adminPort" $ }}
            - name: admin
              containerPort: {{ . }}
            {{- end }}
            {{- if $.Values.metrics.enabled }}
            - name: metrics
              containerPort: 9464
            {{- end }}
          # Up to ten minutes, since a node migrates the schema, or waits for another to, before it listens.
          startupProbe:
            httpGet: {path: /api/v1/health/ping, port: http}
            periodSeconds: 2
            failureThreshold: 300
          readinessProbe:
            httpGet: {path: /api/v1/health, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /api/v1/health/ping, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          {{- if eq $component "api" }}
          # Goes on serving until the proxies have heard that the pod is leaving.
          lifecycle:
            preStop:
              exec:
                command: [sleep, "5"]
          {{- end }}
          securityContext: {{- include "postrider.containerSecurity" $ | nindent 12 }}
          resources: {{- toYaml $own.resources | nindent 12 }}
          volumeMounts:
            - name: tmp
              mountPath: /tmp
            {{- if include "postrider.trustedCaVolume" $ }}
            - name: postrider-trusted-ca
              mountPath: /etc/postrider/trusted-ca
              readOnly: true
            {{- end }}
            {{- with $.Values.extraVolumeMounts }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
      volumes:
        - name: tmp
          emptyDir: {}
        {{- with include "postrider.trustedCaVolume" $ }}
        - name: postrider-trusted-ca
          {{ . }}
        {{- end }}
        {{- with $.Values.extraVolumes }}
        {{- toYaml . | nindent 8 }}
        {{- end }}
{{- end }}
