# An external database, your own Secrets, and API and workers apart.
existingSecret: postrider-keys
database:
  mode: external
  external:
    existingSecret: postrider-database
api:
  autoscaling:
    enabled: true
worker:
  separate: true
keda:
  enabled: true
  prometheusUrl: http://prometheus-operated.monitoring:9090
# Operator credentials then do not work through the Ingress.
admin:
  enabled: true
ingress:
  enabled: true
  host: hooks.example.com
  tlsSecret: hooks-tls
networkPolicy:
  enabled: true
  apiFrom:
    - namespaceSelector:
        matchLabels:
          kubernetes.io/metadata.name: ingress
  databaseTo:
    - ipBlock:
        cidr: 10.20.0.0/24
metrics:
  serviceMonitor:
    enabled: true
  alerts:
    enabled: true
  dashboard:
    enabled: true
settings:
  RETENTION: 30d
  MAX_IN_FLIGHT: 8192
