# From the project's root: docker build -f docker/Dockerfile -t rollcall .
FROM maven:3.9.11-eclipse-temurin-17 AS build
COPY . /src
RUN mvn -B -q -f /src/pom.xml -Dmaven.test.skip package \
 && mkdir /opt/rollcall \
 && tar -xzf /src/cli/target/rollcall-*.tar.gz --strip-components=1 -C /opt/rollcall

FROM eclipse-temurin:17.0.16_8-jre-noble
RUN apt-get update \
 && apt-get install -y --no-install-recommends rsync \
 && rm -rf /var/lib/apt/lists/* \
 && useradd --uid 10001 --home-dir /data --create-home rollcall
COPY --from=build /opt/rollcall /opt/rollcall
USER 10001
ENV ROLLCALL_DATA_DIR=/data
VOLUME /data
EXPOSE 8486
ENTRYPOINT ["/opt/rollcall/bin/rollcall"]
CMD ["--help"]
