# A Prometheus rule file for a scrape job named postrider. The chart puts its own labels in that name's place.
groups:
  - name: postrider
    rules:
      - alert: PostriderDown
        expr: absent(postrider_database_up{job="postrider"})
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: No Postrider node can be scraped.
      - alert: PostriderDatabaseUnreachable
        expr: postrider_database_up{job="postrider"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach a writable PostgreSQL, and refuses messages."
      - alert: PostriderNoWorkers
        expr: max(postrider_workers{job="postrider"}) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No worker is running, so messages are accepted and not delivered.
      - alert: PostriderEgressDown
        expr: postrider_egress_up{job="postrider"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot use its {{ if eq $labels.part \"dns\" }}name servers{{ else }}egress proxy{{ end }}, so deliveries wait."
          runbook: docs/egress.md#our-own-outages
      - alert: PostriderBacklogOld
        expr: max(postrider_backlog_oldest_due_seconds{job="postrider"}) > 300
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A delivery has been due for {{ $value | humanizeDuration }}. `postrider status` names its endpoint.
      - alert: PostriderDeliverySlow
        expr: histogram_quantile(0.5, sum by (le) (rate(postrider_delivery_latency_seconds_bucket{job="postrider",attempt="first"}[10m]))) > 10
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Half of the first attempts arrive over 10 seconds after their message was accepted.
      - alert: PostriderMostAttemptsFail
        expr: |
          sum(rate(postrider_attempts_total{job="postrider",outcome!="success"}[10m]))
            / (sum(rate(postrider_attempts_total{job="postrider"}[10m])) > 1) > 0.8
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value | humanizePercentage }} of attempts fail. Check DNS, the egress proxy and the network policy."
      - alert: PostriderAttemptsPostponed
        expr: rate(postrider_attempts_postponed_total{job="postrider"}[5m]) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} puts off attempts for a fault of its own. Its log has the cause."
      - alert: PostriderManyEndpointsDisabled
        expr: max(postrider_endpoints_disabled{job="postrider"}) - max(postrider_endpoints_disabled{job="postrider"} offset 1h) > 20
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} more endpoints are disabled than an hour ago."
      - alert: PostriderMailFails
        expr: max(postrider_mail_failing_seconds{job="postrider"}) > 1800
        labels: {severity: warning}
        annotations:
          summary: A mail has not been taken for over half an hour. The workers' logs and `postrider doctor` say why.
