# docker build --target api .   or   docker build --target worker .
FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Api --use-current-runtime --no-self-contained --output /out/api
RUN dotnet publish src/Worker --use-current-runtime --no-self-contained --output /out/worker

FROM mcr.microsoft.com/dotnet/aspnet:10.0 AS runtime
# LibRaw reads camera RAW files. Its package's name has the distribution's version in it, such as libraw20 or libraw23t64.
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl '^libraw[0-9]+(t64)?$' \
    && rm -rf /var/lib/apt/lists/* \
    && install -d -o "$APP_UID" -m 700 /data
ENV ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS=
WORKDIR /app
USER $APP_UID
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=6s --start-period=30s CMD ["curl", "--fail", "--silent", "http://localhost:8080/health/ready"]

FROM runtime AS worker
COPY --from=build /out/worker .
ENTRYPOINT ["dotnet", "Deblur.Worker.dll"]

FROM runtime AS api
COPY --from=build /out/api .
# Used only without PostgreSQL. Mount a volume there.
ENV Deblur__DataDirectory=/data
ENTRYPOINT ["dotnet", "Deblur.Api.dll"]
