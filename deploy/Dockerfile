# One image for all five services and the command; a container's command picks one: `dotnet Replan.Solver.dll`.
# Build from the top of the checkout, with BuildKit: docker build -f deploy/Dockerfile -t replan .

# The build runs on the builder's own processor and compiles for the target's, so it needs no emulation.
FROM --platform=$BUILDPLATFORM node:22-bookworm-slim AS node

FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ENV DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1
COPY --from=node /usr/local/bin/node /usr/local/bin/
COPY --from=node /usr/local/lib/node_modules /usr/local/lib/node_modules
RUN ln -s ../lib/node_modules/npm/bin/npm-cli.js /usr/local/bin/npm
WORKDIR /source
COPY . .
# A default here would override the value that BuildKit gives it.
ARG TARGETARCH
RUN bash deploy/publish.sh /app "linux-$TARGETARCH"

FROM mcr.microsoft.com/dotnet/aspnet:10.0
WORKDIR /app
COPY --from=build /app .
ENV REPLAN_LISTEN=http://+:8080 MASSTRANSIT_USAGE_TELEMETRY=false DOTNET_EnableDiagnostics=0
EXPOSE 8080
USER 1654
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["bash", "/app/ready.sh"]
CMD ["dotnet", "Replan.Gateway.dll"]
