using Social.Client;
using Social.Feed;

var builder = WebApplication.CreateBuilder(args);
builder.Services.AddSocialClient(builder.Configuration.GetSection("SocialClient"));
builder.Services.AddSingleton<PostStore>();
builder.Services.AddSingleton<NotificationStore>();

var app = builder.Build();
app.Use(PassOnRefusalsAsync);
app.MapAccounts();
app.MapPosts();
app.MapNotifications();
app.Run();

// Social's refusals, such as a handle that is taken, become this app's.
static async Task PassOnRefusalsAsync(HttpContext context, RequestDelegate next)
{
    try
    {
        await next(context);
    }
    catch (SocialException error)
    {
        var problem = Results.Problem(error.Message, statusCode: (int)error.StatusCode, title: error.Code);
        await problem.ExecuteAsync(context);
    }
}
