# Elasticsearch with the proxy in front of it. Point clients at http://127.0.0.1:9200; the live page is on 9201.
#   ESQL_PARITY_ADMIN_TOKEN=$(openssl rand -hex 16) docker compose up
services:
  elasticsearch:
    image: docker.elastic.co/elasticsearch/elasticsearch:${ES_VERSION:-8.19.21}
    environment:
      discovery.type: single-node
      xpack.security.enabled: 'false'
      cluster.routing.allocation.disk.threshold_enabled: 'false'
      ES_JAVA_OPTS: -Xms1g -Xmx1g
    ports:
      - 127.0.0.1:9202:9200
    healthcheck:
      test: [CMD, curl, --fail, --silent, 'http://localhost:9200/_cluster/health?wait_for_status=yellow']
      interval: 5s
      retries: 60

  proxy:
    build:
      context: .
      dockerfile_inline: |
        FROM node:20-slim
        WORKDIR /app
        COPY . .
        RUN npm ci --ignore-scripts && node scripts/build.js
        RUN install -d -o node -g node /var/lib/esql-parity
        USER node
        WORKDIR /home/node
        ENTRYPOINT ["node", "/app/dist/cli/main.js"]
    init: true
    stop_grace_period: 30s
    command: >-
      proxy --primary http://elasticsearch:9200
      --host 0.0.0.0 --port 9200 --admin-host 0.0.0.0 --admin-port 9201
      --journal /var/lib/esql-parity/journal.ndjson --report /var/lib/esql-parity/report --fail-on never
    restart: unless-stopped
    volumes:
      - journal:/var/lib/esql-parity
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:9201/ready').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      interval: 10s
      timeout: 5s
      start_period: 10s
    environment:
      ESQL_PARITY_ADMIN_TOKEN: ${ESQL_PARITY_ADMIN_TOKEN:?set it to a secret of your choice; the admin port asks for it}
    ports:
      - 127.0.0.1:9200:9200
      - 127.0.0.1:9201:9201
    depends_on:
      elasticsearch:
        condition: service_healthy

volumes:
  journal:
