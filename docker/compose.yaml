# Neo4j, and `toss` pointed at it. docs/operating.md shows the commands.
name: toss-neo

services:
  neo4j:
    image: neo4j:5.26.30-community
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 or more characters with no slash}
      NEO4J_server_memory_heap_max__size: ${TOSS_NEO4J_HEAP:-1g}
      NEO4J_server_memory_pagecache_size: ${TOSS_NEO4J_PAGECACHE:-1g}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    ports:
      - 127.0.0.1:7687:7687 # Bolt
      - 127.0.0.1:7474:7474 # Neo4j Browser
    volumes:
      - data:/data
    healthcheck:
      # The password goes through the environment, so that no process list shows it.
      test:
        - CMD-SHELL
        - NEO4J_USERNAME=neo4j NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell 'RETURN 1'
      interval: 10s
      timeout: 10s
      retries: 6
      start_period: 60s
    restart: unless-stopped

  toss:
    profiles: [cli] # `up` leaves it out, and `run toss ...` starts it.
    build:
      context: ..
      dockerfile: docker/Dockerfile
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_USERNAME: neo4j
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
    volumes:
      - cache:/home/toss/.cache # The compiled search, which each run would otherwise make again.
    depends_on:
      neo4j:
        condition: service_healthy

volumes:
  data:
  cache:
