namespace Social.Domain;

/// <summary>The program cannot start as it is set up. The message is one plain sentence, fit to print alone.</summary>
public sealed class SetupException(string message, Exception? inner = null) : Exception(message, inner);
