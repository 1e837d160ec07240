{{/*
The Cluster's bootstrap. A cluster has one way to begin, so a copy (recovery or pg_basebackup) replaces initdb. It takes
over initdb's database, owner and secret: without them the operator would make an empty database, app, beside the data.
*/}}
{{- define "postrider.bootstrap" -}}
{{- $given := deepCopy (.Values.database.cloudnativepg.bootstrap | default dict) }}
{{- $initdb := $given.initdb | default (dict "database" "postrider" "owner" "postrider") }}
{{- $copies := omit $given "initdb" }}
{{- $database := $initdb.database | default "app" }}
{{- $original := dict "database" $database "owner" ($initdb.owner | default $database) }}
{{- /* A cluster that is in use stays on its database, whichever that is. */}}
{{- $inUse := (lookup "v1" "Secret" .Release.Namespace (printf "%s-db-app" (include "postrider.name" .))).data | default dict }}
{{- if and $inUse.dbname $inUse.username }}
{{- $original = dict "database" (b64dec $inUse.dbname) "owner" (b64dec $inUse.username) }}
{{- end }}
{{- range $method, $copy := $copies }}
{{- if not $copy }}
{{- $_ := unset $copies $method }}
{{- else if not $copy.database }}
{{- $_ := merge $copy $original (pick $initdb "secret") }}
{{- end }}
{{- end }}
{{- $copies | default (dict "initdb" $initdb) | toYaml }}
{{- end -}}

{{/* The operator makes a Secret with the URL, unless the bootstrap names one with the owner's password. */}}
{{- define "postrider.cloudnativepgEnv" -}}
{{- $cluster := printf "%s-db" (include "postrider.name" .) }}
{{- $operators := printf "%s-app" $cluster }}
{{- $method := include "postrider.bootstrap" . | fromYaml | values | first }}
{{- $secret := ($method.secret).name | default $operators }}
{{- if eq $secret $operators -}}
- name: POSTRIDER_DATABASE_URL
  valueFrom:
    secretKeyRef:
      name: {{ $secret }}
      key: uri
{{- else }}
{{- $database := $method.database | default "app" -}}
- name: DATABASE_PASSWORD
  valueFrom:
    secretKeyRef:
      name: {{ $secret }}
      key: password
- name: POSTRIDER_DATABASE_URL
  value: postgres://{{ $method.owner | default $database }}:$(DATABASE_PASSWORD)@{{ $cluster }}-rw:5432/{{ $database }}
{{- end }}
{{- end -}}
