using Social.Infrastructure.EmbeddedPostgres;

namespace Social.Infrastructure.Tests.EmbeddedPostgres;

public sealed class OutcomeTests
{
    [Theory]
    [InlineData(-1073741515, "", "Visual C++ Redistributable")]
    [InlineData(3, "", "exit code 3")]
    [InlineData(1, "initdb: no space left.\nmore", "initdb: no space left")]
    public void A_failed_program_gives_its_cause(int exitCode, string errors, string cause) =>
        Assert.Contains(cause, new ChildProcess.Outcome(exitCode, "", errors).Reason);
}
