# Set POSTGRES_PASSWORD and SOCIAL_SIGNING_KEY first, for instance in a .env file. See docs/install.md.
x-node: &node
  build: .
  restart: unless-stopped
  environment:
    ConnectionStrings__Social: Host=postgres;Database=social;Username=social
    # Apart from the connection string, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    Social__Auth__SigningKey: ${SOCIAL_SIGNING_KEY:?Set SOCIAL_SIGNING_KEY to at least 32 random bytes}
    # Passed on only when set, because Redis runs only under the cluster profile.
    ConnectionStrings__Redis:
  depends_on:
    postgres:
      condition: service_healthy

# The nodes' health check is the image's own.
services:
  api:
    <<: *node
    ports:
      - 127.0.0.1:5080:8080

  api2:
    <<: *node
    profiles: [cluster]
    ports:
      - 127.0.0.1:5081:8080

  postgres:
    image: postgres:17
    restart: unless-stopped
    # Parallel queries need more than Docker's 64 MB.
    shm_size: 256mb
    environment:
      POSTGRES_DB: social
      POSTGRES_USER: social
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=social]
      interval: 2s
      retries: 30

  redis:
    image: redis:7
    profiles: [cluster]
    restart: unless-stopped
    # Only a cache: nothing is saved, and the oldest entries make room.
    command: [redis-server, --save, "", --maxmemory, 256mb, --maxmemory-policy, allkeys-lru]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 2s
      retries: 30

volumes:
  postgres:
