# PostgreSQL for a server run from the checkout. Set POSTGRES_PASSWORD first, for instance in a .env file.
services:
  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: social
      POSTGRES_USER: social
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    ports:
      - 127.0.0.1:5432:5432
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=social]
      interval: 2s
      retries: 30

volumes:
  postgres:
