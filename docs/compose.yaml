# Postrider beside PostgreSQL on one machine. operations.md says how to make the three secrets.
name: postrider
services:
  postrider:
    build: ..
    image: postrider
    environment:
      POSTRIDER_DATABASE_URL: postgres://postrider:${DATABASE_PASSWORD:?}@postgres/postrider
      POSTRIDER_ADMIN_TOKEN: ${POSTRIDER_ADMIN_TOKEN:?}
      POSTRIDER_ENCRYPTION_KEY: ${POSTRIDER_ENCRYPTION_KEY:?}
      POSTRIDER_DECRYPTION_KEYS: ${POSTRIDER_DECRYPTION_KEYS:-}
      POSTRIDER_PUBLIC_URL: ${POSTRIDER_PUBLIC_URL:-}
    ports:
      - 127.0.0.1:8071:8071
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 60s
    mem_limit: 1g
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:18
    environment:
      # The default of 18. An older image would otherwise keep its data outside the volume.
      PGDATA: /var/lib/postgresql/18/docker
      POSTGRES_USER: postrider
      POSTGRES_PASSWORD: ${DATABASE_PASSWORD:?}
    volumes:
      - postgres:/var/lib/postgresql
    healthcheck:
      test: [CMD, pg_isready, -U, postrider, -h, 127.0.0.1]
      interval: 2s
      retries: 60
    restart: unless-stopped

volumes:
  postgres:
