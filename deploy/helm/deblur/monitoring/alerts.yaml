# Prometheus rules for APIs that are scraped under the job name deblur. The chart narrows each selector to its own release.
# Every API reports the same deblur_ figures for the whole service, so they are joined with max and not with sum.
groups:
  - name: deblur
    rules:
      - alert: DeblurDown
        expr: max by (namespace) (up{job="deblur"}) == 0 or absent(up{job="deblur"})
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No API gives its metrics.
          description: The APIs are down, their database is away, or Prometheus has the wrong admin key. Read an API's log.

      - alert: DeblurNotReady
        expr: |
          sum by (namespace) (rate(microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur",
            http_route="/health/ready", http_response_status_code="503"}[2m]))
          / sum by (namespace) (rate(microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur",
            http_route="/health/ready"}[2m])) > 0.5
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The APIs fail most readiness probes.
          description: The object store is probably away. An API's log has the reason.

      - alert: DeblurQueueStalled
        expr: max by (namespace) (deblur_queue_length{job="deblur"}) > 0 and max by (namespace) (deblur_jobs_running{job="deblur"}) == 0
        for: 10m
        labels: { severity: critical }
        annotations:
          summary: Jobs are queued and none is running.
          description: No worker is ready, or all are too old for these jobs.

      - alert: DeblurQueueSlow
        expr: max by (namespace) (deblur_queue_oldest_age_seconds{job="deblur"}) > 600
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Jobs wait for over ten minutes.
          description: Add workers, or raise the most that KEDA may start.

      - alert: DeblurJobsFailing
        expr: |
          (sum by (namespace) (max by (namespace, method) (increase(deblur_jobs_total{job="deblur", outcome="failed"}[15m]))) >= 5)
          / sum by (namespace) (max by (namespace, method, outcome) (increase(deblur_jobs_total{job="deblur"}[15m]))) > 0.2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over a fifth of the jobs fail.
          description: The workers' logs have each job's error code. Damaged uploads count too, so see whether one owner sends them all.

      - alert: DeblurServerErrors
        expr: |
          sum by (namespace) (rate(microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur",
            http_route=~"/v1/.*", http_response_status_code=~"5.."}[5m]))
          / sum by (namespace) (rate(microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur",
            http_route=~"/v1/.*"}[5m])) > 0.05
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Over 5% of requests get a server error.
          description: A 503 means that the database or the object store is away. A 500 is in the API's log.

      - alert: DeblurPicturesNotDeleted
        expr: max by (namespace) (deblur_objects_undeletable{job="deblur"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: The object store keeps pictures that users have deleted.
          description: The log has the store's reason. Check the right to delete, and any lock or retention rule on the bucket.

      - alert: DeblurMixedVersions
        expr: count by (namespace) (count by (namespace, version) (deblur_build_info{job="deblur"})) > 1
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: APIs of different versions have run for an hour.
          description: An upgrade is stuck. See why the new pods are not ready.
