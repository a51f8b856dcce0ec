# Put POSTGRES_PASSWORD, S3_SECRET_KEY, DEBLUR_API_KEY and DEBLUR_ADMIN_KEY into .env, as docs/deploying.md shows. Then:
#   docker compose up --build --scale worker=3

x-storage: &storage
  ConnectionStrings__Postgres: Host=postgres;Database=deblur;Username=deblur;Password=${POSTGRES_PASSWORD:?set it in .env}
  # Without S3_SECRET_KEY there is no bucket, and pictures are kept in PostgreSQL.
  Storage__S3__Bucket: ${S3_SECRET_KEY:+deblur}
  Storage__S3__ServiceUrl: http://objects:8333
  Storage__S3__AccessKey: ${S3_SECRET_KEY:+deblur}
  Storage__S3__SecretKey: ${S3_SECRET_KEY:-}

x-process: &process
  restart: unless-stopped
  depends_on:
    postgres:
      condition: service_healthy
    # So that it is stopped last, after the workers have stored their results.
    objects:
      condition: service_started
  healthcheck:
    test: ["CMD", "curl", "--fail", "--silent", "http://localhost:8080/health/ready"]
    interval: 10s
    timeout: 6s
    start_period: 30s

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    command: ["postgres", "-c", "max_connections=300"]
    environment:
      POSTGRES_USER: deblur
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "localhost", "--username", "deblur"]
      interval: 5s
      timeout: 5s
      retries: 12

  # It publishes no port: only its S3 port asks for the key.
  objects:
    image: chrislusf/seaweedfs:4.18
    restart: unless-stopped
    command: ["mini", "-dir=/data", "-admin.ui=false", "-webdav=false"]
    # It needs longer to close its files than the ten seconds after which Docker kills a container.
    stop_grace_period: 1m
    environment:
      AWS_ACCESS_KEY_ID: deblur
      AWS_SECRET_ACCESS_KEY: ${S3_SECRET_KEY:-}
    volumes:
      - objects:/data

  api:
    <<: *process
    build:
      context: .
      target: api
    ports:
      - "${DEBLUR_PORT:-5080}:8080"
    environment:
      <<: *storage
      Auth__Keys__default: ${DEBLUR_API_KEY:?set it in .env}
      Auth__AdminKey: ${DEBLUR_ADMIN_KEY:?set it in .env}
      Webhooks__Secret: ${DEBLUR_WEBHOOK_SECRET:-}

  worker:
    <<: *process
    build:
      context: .
      target: worker
    environment:
      <<: *storage
      # Workers on one machine each see all of its cores and memory, so share them out here.
      Worker__Threads: ${DEBLUR_WORKER_THREADS:-}
      Worker__MemoryBytes: ${DEBLUR_WORKER_MEMORY_BYTES:-}

volumes:
  database:
  objects:
