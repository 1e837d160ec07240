{{- /*
Helm creates new objects before it deletes old ones, and KEDA refuses a workload that has an HPA. So our HPA is marked
for KEDA to overlook, and the unmarked one of chart 1.0.0, which has the deployment's name, is taken over. The two
names differ because KEDA's HPA is deleted with its ScaledObject, even if Helm has adopted it by then.
*/}}
{{- range $component, $deployment := include "postrider.deployments" . | fromYaml }}
{{- $scaling := (get $.Values $component).autoscaling }}
{{- if $deployment.keda }}
{{- if not $.Values.metrics.serviceMonitor.enabled }}
{{- fail "keda.enabled needs metrics.serviceMonitor.enabled, since it reads the backlog from Prometheus" }}
{{- end }}
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ $deployment.name }}
  labels: {{- include "postrider.labels" $ | nindent 4 }}
  annotations:
    scaledobject.keda.sh/transfer-hpa-ownership: "true"
spec:
  scaleTargetRef:
    name: {{ $deployment.name }}
  advanced:
    horizontalPodAutoscalerConfig:
      name: {{ $deployment.name }}
  minReplicaCount: {{ $scaling.minReplicas }}
  maxReplicaCount: {{ $scaling.maxReplicas }}
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ required "keda.prometheusUrl must be set" $.Values.keda.prometheusUrl | quote }}
        query: {{ printf "max(postrider_backlog_due{%s})" (include "postrider.series" $) | quote }}
        threshold: {{ int64 $.Values.keda.duePerReplica | quote }}
        ignoreNullValues: "false"
    - type: cpu
      metricType: Utilization
      metadata:
        value: {{ $scaling.cpuPercent | quote }}
{{- else if $scaling.enabled }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: {{ $deployment.name }}-cpu
  labels: {{- include "postrider.labels" $ | nindent 4 }}
  annotations:
    validations.keda.sh/hpa-ownership: "false"
spec:
  scaleTargetRef:
    apiVersion: apps/v1
    kind: Deployment
    name: {{ $deployment.name }}
  minReplicas: {{ $scaling.minReplicas }}
  maxReplicas: {{ $scaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target:
          type: Utilization
          averageUtilization: {{ $scaling.cpuPercent }}
  behavior:
    # A new JVM compiles hard for its first minute, which is no reason to add another.
    scaleUp:
      stabilizationWindowSeconds: 90
{{- end }}
{{- end }}
