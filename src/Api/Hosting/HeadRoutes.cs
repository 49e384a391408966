using Social.Api.Limits;

namespace Social.Api.Hosting;

internal static class HeadRoutes
{
    /// <summary>Lets each GET route of the group take HEAD too, except the event streams.</summary>
    public static RouteGroupBuilder WithHead(this RouteGroupBuilder routes)
    {
        // Last, when each route has said what it is.
        ((IEndpointConventionBuilder)routes).Finally(AddHead);
        return routes;
    }

    private static void AddHead(EndpointBuilder route)
    {
        var methods = route.Metadata.OfType<HttpMethodMetadata>().SingleOrDefault();
        if (
            methods is not null
            && methods.HttpMethods.Contains(HttpMethods.Get)
            && !route.Metadata.Contains(LongLived.Mark)
        )
        {
            route.Metadata.Remove(methods);
            route.Metadata.Add(new HttpMethodMetadata([.. methods.HttpMethods, HttpMethods.Head]));
        }
    }
}
