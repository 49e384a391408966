FROM mcr.microsoft.com/dotnet/sdk:10.0 AS build
WORKDIR /source
COPY . .
RUN dotnet publish src/Api --configuration Release --output /app

# Not the Alpine or chiseled image: those lack ICU, which folds names for search.
FROM mcr.microsoft.com/dotnet/aspnet:10.0
RUN install -d -o "$APP_UID" /var/lib/social
WORKDIR /app
COPY --from=build /app .
USER $APP_UID
ENV ASPNETCORE_URLS=http://+:8080 ASPNETCORE_HTTP_PORTS= Social__DataDirectory=/var/lib/social
EXPOSE 8080
# The image has bash, but neither curl nor wget.
HEALTHCHECK --interval=5s --timeout=3s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && read -r _ status _ <&3 && [ \"$status\" = 200 ]"]
ENTRYPOINT ["dotnet", "/app/Social.Api.dll"]
CMD ["serve"]
