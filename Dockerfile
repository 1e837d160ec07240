ARG BUILD_IMAGE=eclipse-temurin:17-jdk
ARG RUNTIME_IMAGE=eclipse-temurin:17-jre

FROM ${BUILD_IMAGE} AS build
WORKDIR /src
COPY . .
# Not the single jar: with the libraries in a layer of their own, a new release is a small pull.
RUN --mount=type=cache,target=/root/.m2 \
    ./mvnw -B -q -Dmaven.test.skip=true -Dquarkus.package.jar.type=fast-jar package

FROM ${RUNTIME_IMAGE}
# The embedded database needs its user to have a name.
RUN echo 'postrider:x:10001:10001::/data:/bin/false' >>/etc/passwd \
    && echo 'postrider:x:10001:' >>/etc/group \
    && mkdir -m 700 /data && chown 10001:10001 /data \
    && printf '%s\n' '#!/bin/sh' 'set -f' \
       'exec java -XX:MaxRAMPercentage=60 -XX:+ExitOnOutOfMemoryError -XX:FreqInlineSize=75 -XX:InlineSmallCode=1000 -XX:MaxInlineLevel=8 -XX:-ClassUnloadingWithConcurrentMark -XX:MetaspaceSize=256m -XX:SharedArchiveFile=/app/classes.jsa -Xlog:cds*=off $JAVA_OPTS -jar /app/quarkus-run.jar "$@"' \
       >/usr/local/bin/postrider \
    && chmod 755 /usr/local/bin/postrider
COPY --from=build /src/target/quarkus-app/lib /app/lib
COPY --from=build /src/target/quarkus-app/quarkus /app/quarkus
COPY --from=build /src/target/quarkus-app/app /app/app
COPY --from=build /src/target/quarkus-app/quarkus-run.jar /app/
# Notes the classes that a start loads, which shortens every start. Without the archive it only takes longer.
RUN java -XX:ArchiveClassesAtExit=/app/classes.jsa '-Xlog:cds*=off' -jar /app/quarkus-run.jar rehearse \
    || rm -f /app/classes.jsa

# It writes only to /tmp, and to /data if the database is embedded, so the root file system may be read-only.
ENV POSTRIDER_HOST=0.0.0.0 POSTRIDER_DATA_DIR=/data LC_ALL=C.UTF-8
USER 10001:10001
EXPOSE 8071
ENTRYPOINT ["postrider"]
CMD ["serve"]
