# From the root of a built checkout: docker build -f docker/Dockerfile -t dcatalyst .
# The tag names its distribution, so that the tools below do not change under us.
FROM eclipse-temurin:17-jre-noble

COPY launcher/target/lib/*.jar /opt/dcatalyst/lib/
COPY launcher/src/main/sh/dcatalyst /opt/dcatalyst/bin/
COPY docker/dcatalyst docker/healthcheck /usr/local/bin/
COPY LICENSE THIRD-PARTY.md /opt/dcatalyst/

# The first run makes the class-data archive. New volumes take the mode of their mount point, so
# these two are open to whichever user a container is given.
RUN chmod -R a+rX /opt/dcatalyst \
 && chmod 755 /opt/dcatalyst/bin/dcatalyst /usr/local/bin/dcatalyst /usr/local/bin/healthcheck \
 && /opt/dcatalyst/bin/dcatalyst demo --runtime threads --out /tmp/demo \
 && mv /opt/dcatalyst/lib/classes-*.jsa /opt/dcatalyst/classes.jsa \
 && mv /opt/dcatalyst/lib/classes-*.jsa.agent /opt/dcatalyst/classes.jsa.agent \
 && rm -r /tmp/demo \
 && mkdir -p /var/lib/dcatalyst /work \
 && chmod 1777 /var/lib/dcatalyst /work

USER 10001:10001
WORKDIR /work
EXPOSE 7400
HEALTHCHECK --interval=10s --timeout=10s --start-period=60s CMD ["healthcheck"]
ENTRYPOINT ["dcatalyst"]
CMD ["--help"]
