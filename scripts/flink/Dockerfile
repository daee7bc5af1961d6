# A worker for a Flink cluster: Beam's worker pool, which runs the xrph that a launcher stages.
# Build it from the repository's root:
#
#   docker build -f scripts/flink/Dockerfile -t xrph-worker .
FROM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN CGO_ENABLED=0 go build -o /boot-loader github.com/apache/beam/sdks/v2/go/container

FROM debian:stable-slim
RUN apt-get update && apt-get install -y --no-install-recommends ca-certificates && rm -rf /var/lib/apt/lists/*
COPY --from=build /boot-loader /opt/apache/beam/boot
# The loader writes pipeline_options.json into its working directory, and exits if it cannot.
RUN install -d -o nobody -g nogroup /work
WORKDIR /work
USER nobody
ENTRYPOINT ["/opt/apache/beam/boot"]
CMD ["--worker_pool"]
