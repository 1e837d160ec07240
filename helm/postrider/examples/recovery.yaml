# The CloudNativePG cluster, made again from one of its Backups. The keys must be those of the lost installation.
existingSecret: postrider-keys
database:
  mode: cloudnativepg
  size: 100Gi
  cloudnativepg:
    bootstrap:
      recovery:
        backup:
          name: postrider-db-backup
api:
  replicas: 2
networkPolicy:
  enabled: true
