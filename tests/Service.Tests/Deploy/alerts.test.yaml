# For `promtool test rules`. Each alert stays quiet on figures that are only near its condition, and fires on those that meet it.
rule_files: [../../../deploy/helm/deblur/monitoring/alerts.yaml]
evaluation_interval: 1m
tests:
  - name: one API of two is down, and then both
    interval: 1m
    input_series:
      - series: 'up{job="deblur", namespace="n", instance="a"}'
        values: 0x30
      - series: 'up{job="deblur", namespace="n", instance="b"}'
        values: 1x19 0x10
    alert_rule_test:
      - { alertname: DeblurDown, eval_time: 19m }
      - { alertname: DeblurDown, eval_time: 23m }
      - alertname: DeblurDown
        eval_time: 26m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: critical }
            exp_annotations:
              summary: No API gives its metrics.
              description: The APIs are down, their database is away, or Prometheus has the wrong admin key. Read an API's log.

  - name: no API is scraped at all
    interval: 1m
    input_series: []
    alert_rule_test:
      - { alertname: DeblurDown, eval_time: 3m }
      - alertname: DeblurDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { job: deblur, severity: critical }
            exp_annotations:
              summary: No API gives its metrics.
              description: The APIs are down, their database is away, or Prometheus has the wrong admin key. Read an API's log.

  - name: a few probes fail, and then all
    interval: 1m
    input_series:
      - series: 'microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur", namespace="n", instance="a",
          http_route="/health/ready", http_response_status_code="503"}'
        values: 0+1x19 31+12x20
      - series: 'microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur", namespace="n", instance="a",
          http_route="/health/ready", http_response_status_code="200"}'
        values: 0+11x19 209x20
    alert_rule_test:
      - { alertname: DeblurNotReady, eval_time: 19m }
      - { alertname: DeblurNotReady, eval_time: 23m }
      - alertname: DeblurNotReady
        eval_time: 28m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: critical }
            exp_annotations:
              summary: The APIs fail most readiness probes.
              description: The object store is probably away. An API's log has the reason.

  - name: jobs run, then none is queued, and then queued jobs do not start
    interval: 1m
    input_series:
      - series: 'deblur_queue_length{job="deblur", namespace="n", instance="a"}'
        values: 3x19 0x19 3x20
      - series: 'deblur_jobs_running{job="deblur", namespace="n", instance="a"}'
        values: 1x19 0x40
    alert_rule_test:
      - { alertname: DeblurQueueStalled, eval_time: 19m }
      - { alertname: DeblurQueueStalled, eval_time: 39m }
      - { alertname: DeblurQueueStalled, eval_time: 48m }
      - alertname: DeblurQueueStalled
        eval_time: 51m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: critical }
            exp_annotations:
              summary: Jobs are queued and none is running.
              description: No worker is ready, or all are too old for these jobs.

  - name: two APIs report a wait of under ten minutes, and then of more
    interval: 1m
    input_series:
      - series: 'deblur_queue_oldest_age_seconds{job="deblur", namespace="n", instance="a"}'
        values: 500x19 700x20
      - series: 'deblur_queue_oldest_age_seconds{job="deblur", namespace="n", instance="b"}'
        values: 500x19 700x20
    alert_rule_test:
      - { alertname: DeblurQueueSlow, eval_time: 19m }
      - { alertname: DeblurQueueSlow, eval_time: 33m }
      - alertname: DeblurQueueSlow
        eval_time: 36m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: warning }
            exp_annotations:
              summary: Jobs wait for over ten minutes.
              description: Add workers, or raise the most that KEDA may start.

  - name: three failures alone, then a tenth of many jobs, and then half, each as two APIs report them
    interval: 1m
    input_series:
      - series: 'deblur_jobs_total{job="deblur", namespace="n", instance="a", method="auto", outcome="failed"}'
        values: 0+0.2x29 7+1x29 46+10x30
      - series: 'deblur_jobs_total{job="deblur", namespace="n", instance="a", method="auto", outcome="deblurred"}'
        values: 0x29 9+9x29 280+10x30
      - series: 'deblur_jobs_total{job="deblur", namespace="n", instance="b", method="auto", outcome="failed"}'
        values: 0+0.2x29 7+1x29 46+10x30
      - series: 'deblur_jobs_total{job="deblur", namespace="n", instance="b", method="auto", outcome="deblurred"}'
        values: 0x29 9+9x29 280+10x30
    alert_rule_test:
      - { alertname: DeblurJobsFailing, eval_time: 29m }
      - { alertname: DeblurJobsFailing, eval_time: 59m }
      - alertname: DeblurJobsFailing
        eval_time: 85m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: warning }
            exp_annotations:
              summary: Over a fifth of the jobs fail.
              description: The workers' logs have each job's error code. Damaged uploads count too, so see whether one owner sends them all.

  - name: many refusals and few server errors, and then many server errors
    interval: 1m
    input_series:
      - series: 'microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur", namespace="n", instance="a",
          http_route="/v1/jobs/", http_response_status_code="429"}'
        values: 0+100x60
      - series: 'microsoft_aspnetcore_hosting_http_server_request_duration_count{job="deblur", namespace="n", instance="a",
          http_route="/v1/jobs/", http_response_status_code="503"}'
        values: 0+1x29 49+20x30
    alert_rule_test:
      - { alertname: DeblurServerErrors, eval_time: 29m }
      - { alertname: DeblurServerErrors, eval_time: 38m }
      - alertname: DeblurServerErrors
        eval_time: 45m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: warning }
            exp_annotations:
              summary: Over 5% of requests get a server error.
              description: A 503 means that the database or the object store is away. A 500 is in the API's log.

  - name: an object stays for a few minutes, and then one stays for good
    interval: 1m
    input_series:
      - series: 'deblur_objects_undeletable{job="deblur", namespace="n", instance="a"}'
        values: 1x9 0x19 1x30
    alert_rule_test:
      - { alertname: DeblurPicturesNotDeleted, eval_time: 9m }
      - { alertname: DeblurPicturesNotDeleted, eval_time: 29m }
      - { alertname: DeblurPicturesNotDeleted, eval_time: 43m }
      - alertname: DeblurPicturesNotDeleted
        eval_time: 46m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: warning }
            exp_annotations:
              summary: The object store keeps pictures that users have deleted.
              description: The log has the store's reason. Check the right to delete, and any lock or retention rule on the bucket.

  - name: two APIs of one version, and then an upgrade that does not end
    interval: 1m
    input_series:
      - series: 'deblur_build_info{job="deblur", namespace="n", instance="a", version="1.1.0"}'
        values: 1x140
      - series: 'deblur_build_info{job="deblur", namespace="n", instance="b", version="1.1.0"}'
        values: 1x140
      - series: 'deblur_build_info{job="deblur", namespace="n", instance="c", version="1.2.0"}'
        values: _x70 1x70
    alert_rule_test:
      - { alertname: DeblurMixedVersions, eval_time: 69m }
      - { alertname: DeblurMixedVersions, eval_time: 120m }
      - alertname: DeblurMixedVersions
        eval_time: 135m
        exp_alerts:
          - exp_labels: { namespace: "n", severity: warning }
            exp_annotations:
              summary: APIs of different versions have run for an hour.
              description: An upgrade is stuck. See why the new pods are not ready.
