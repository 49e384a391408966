using Social.Api.Commands;

return await Cli.RunAsync(args, Terminal.OfConsole());
