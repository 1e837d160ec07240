image:
  # Where you pushed the image.
  repository: postrider
  # By default the chart's appVersion.
  tag: ""
  # When to pull it.
  pullPolicy: IfNotPresent

# For a private repository.
imagePullSecrets: []
# Replaces the objects' base name.
fullnameOverride: ""
# Base of portal links. By default the Ingress's, or else that of a port-forward.
publicUrl: ""
# A Secret with admin-token, encryption-key and, during a key rotation, decryption-keys. Generated if empty.
existingSecret: ""
# Settings without the prefix POSTRIDER_, such as RETENTION.
settings:
  LOG_FORMAT: json
# How long a stopping pod waits for work under way. The grace period follows from it.
drainSeconds: 20
# More variables, such as JAVA_OPTS, or a setting from a Secret.
extraEnv: []
# More volumes, such as the database's CA certificate.
extraVolumes: []
# Where they are mounted.
extraVolumeMounts: []

trustedCa:
  # A ConfigMap with PEM authorities to trust for all receivers, besides the system's.
  configMap: ""
  # Or a Secret with them.
  secret: ""
  # The key in either.
  key: ca.crt

mail:
  # A Secret with the mail server's URL. No mail if empty.
  existingSecret: ""
  # The key in that Secret.
  key: url
  # The address that mail comes from.
  from: ""

database:
  # bundled (for a trial), external or cloudnativepg.
  mode: bundled
  # Storage, unless the database is external.
  size: 10Gi
  # By default the cluster's.
  storageClass: ""
  bundled:
    # The official image, 15 or later, or one built on it. Changing its major version needs a backup, a new claim and a restore.
    image: postgres:18
    # A Secret with a password of letters and digits. Generated if empty.
    existingSecret: ""
    # For PostgreSQL.
    resources:
      requests:
        cpu: 250m
        memory: 1Gi
      limits:
        memory: 1Gi
  external:
    # A Secret with the database's URL.
    existingSecret: ""
    # The key in that Secret.
    key: url
  # Merged into the Cluster's spec. A synchronous replica keeps accepted messages through a failover.
  cloudnativepg:
    instances: 3
    postgresql:
      synchronous:
        method: any
        number: 1
      parameters:
        max_connections: "200"

api:
  # Pods that serve the API, and also deliver unless the workers are separate, without autoscaling.
  replicas: 1
  # The heap is 60% of the memory limit.
  resources:
    requests:
      cpu: 500m
      memory: 1Gi
    limits:
      memory: 1Gi
  autoscaling:
    # Scale on CPU.
    enabled: false
    # Fewest pods.
    minReplicas: 2
    # Most pods. Each holds up to 19 database connections.
    maxReplicas: 4
    # Target, as a share of the CPU request.
    cpuPercent: 80

worker:
  # Deliver from a deployment of its own.
  separate: false
  # Pods that only deliver, without autoscaling.
  replicas: 1
  # The heap is 60% of the memory limit.
  resources:
    requests:
      cpu: 500m
      memory: 1Gi
    limits:
      memory: 1Gi
  autoscaling:
    # Scale on CPU.
    enabled: false
    # Fewest pods.
    minReplicas: 2
    # Most pods. Each holds up to 19 database connections.
    maxReplicas: 4
    # Target, as a share of the CPU request.
    cpuPercent: 80

bridge:
  # Run `postrider bridge`, which reads Kafka, RabbitMQ or SQS and sends to this release.
  enabled: false
  # Its file, as docs/bridge.md describes it.
  config: {}
  # A Secret whose keys become its variables, such as POSTRIDER_API_KEY and a broker's password.
  existingSecret: ""
  # Its pods. More than one gives up a RabbitMQ queue's order.
  replicas: 1
  # The heap is 60% of the memory limit. Large messages from RabbitMQ wait on disk.
  resources:
    requests:
      cpu: 250m
      memory: 512Mi
      ephemeral-storage: 2Gi
    limits:
      memory: 512Mi
  # An existing one, such as one with a role for SQS.
  serviceAccountName: ""
  # More variables.
  extraEnv: []
  # More volumes, such as a broker's CA certificate.
  extraVolumes: []
  # Where they are mounted.
  extraVolumeMounts: []
  # With networkPolicy.enabled, the rules that let it reach its brokers.
  egress: []

keda:
  # Scale the pods that deliver on backlog and CPU, within their autoscaling limits. Needs KEDA 2.14 or later and the ServiceMonitor.
  enabled: false
  # The Prometheus that scrapes this release.
  prometheusUrl: ""
  # Due deliveries that call for one pod.
  duePerReplica: 5000

service:
  # The API Service's type.
  type: ClusterIP
  # Its port.
  port: 8071
  # Its annotations.
  annotations: {}

admin:
  # Accept operator credentials only on port 8072, behind a Service inside the cluster.
  enabled: false

ingress:
  # Create an Ingress.
  enabled: false
  # Its class.
  className: ""
  # Its host name.
  host: ""
  # The Secret with its certificate.
  tlsSecret: ""
  # The prefixes that it exposes.
  paths:
    - /
  # Have the controller allow request bodies of 2 MiB.
  annotations: {}

networkPolicy:
  # Allow egress only to DNS, the database and public addresses.
  enabled: false
  # Peers that may call the API. Empty is all.
  apiFrom: []
  # Peers that may call the operators' port, besides the Helm test. A port-forward needs none.
  adminFrom: []
  # Peers that may scrape. Empty is none.
  metricsFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: monitoring
  # Where an external database is. Empty is anywhere, on its port.
  databaseTo: []
  # An external database's port.
  databasePort: 5432
  # Where a mail server with a private address is. A public one needs no rule.
  mailTo: []
  # Its port.
  mailPort: 587
  # Rules for private receivers, a proxy or a trace collector.
  extraEgress: []

metrics:
  # Serve /metrics on port 9464, inside the cluster only.
  enabled: true
  # Labels by which your Prometheus selects monitors and rules.
  labels: {}
  serviceMonitor:
    # Needs the Prometheus Operator.
    enabled: false
    # Time between scrapes.
    interval: 30s
  alerts:
    # Install files/alerts.yaml as a PrometheusRule, and files/bridge-alerts.yaml with the bridge.
    enabled: false
  dashboard:
    # Install files/dashboard.json for Grafana's sidecar.
    enabled: false

disruptionBudget:
  # One budget for each deployment.
  enabled: true
  # A number or a percentage.
  maxUnavailable: 1

# Node labels to spread pods over, where that is possible.
spreadAcross:
  - topology.kubernetes.io/zone
  - kubernetes.io/hostname
# Meets the restricted Pod Security Standard.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  seccompProfile:
    type: RuntimeDefault
# An existing one. Its token is never mounted.
serviceAccountName: ""
# More labels for the pods.
podLabels: {}
# Their annotations.
podAnnotations: {}
# Their node selector.
nodeSelector: {}
# Their tolerations.
tolerations: []
# Their affinity.
affinity: {}
