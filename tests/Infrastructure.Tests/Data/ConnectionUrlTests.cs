using Npgsql;
using Social.Domain;
using Social.Infrastructure.Data;
using Social.Infrastructure.Profiles.Remote;

namespace Social.Infrastructure.Tests.Data;

public sealed class ConnectionUrlTests
{
    [Theory]
    [InlineData("postgres://db.example.org", "Host=db.example.org")]
    [InlineData(
        "postgresql://app.ref:p%40ss%2F;w+rd@db.example.org:6543/my%20db?sslmode=require&pgbouncer=true",
        "Username=app.ref;Password='p@ss/;w+rd';Host=db.example.org:6543;Database=my db;SSL Mode=Require"
    )]
    [InlineData(
        "POSTGRES://me@server:a@b:c@[::1]:5433,two/db?sslmode=verify-full&channel_binding=require",
        "Username=me@server;Password=a@b:c;Host=[::1]:5433,two;Database=db;SSL Mode=VerifyFull;Channel Binding=Require"
    )]
    [InlineData(
        "postgres:///db?host=%2Frun%2Fpostgresql&schema=social&MaxPoolSize=15&options=-c%20jit%3Doff",
        "Host=/run/postgresql;Database=db;Search Path=social;Maximum Pool Size=15;Options=-c jit=off"
    )]
    [InlineData("postgres://h?sslrootcert=system", "Host=h;SSL Mode=VerifyFull")]
    [InlineData("postgres://h?sslrootcert=system&sslmode=require", "Host=h;SSL Mode=VerifyFull")]
    [InlineData("postgres://h?ssl=true&sslmode=require&sslrootcert=system", "Host=h;SSL Mode=VerifyFull")]
    public void A_postgres_url_means_what_it_does_to_libpq(string url, string meaning)
    {
        var expected = new NpgsqlConnectionStringBuilder(meaning);
        var read = PostgresUrl.Parse(url);

        Assert.Equal(
            expected.Keys.Order().Select(key => (key, expected[key])),
            read.Keys.Order().Select(key => (key, read[key]))
        );
    }

    [Theory]
    [InlineData("Host=one,two", 15)]
    [InlineData("Host=one;TcpKeepAliveTime=99", 99)]
    [InlineData("Host=one, /run/postgresql", 0)]
    public void Connections_over_tcp_are_kept_alive(string given, int seconds) =>
        Assert.Equal(seconds, ConnectionStrings.WithDefaults(given).TcpKeepAliveTime);

    [Theory]
    [InlineData("postgres://me:sec/ret@host/db", "escaped as %2F")]
    [InlineData("postgres://me:sec?ret@host/db", "escaped as %2F")]
    [InlineData("postgres://me:12?ret@host/db", "escaped as %2F")]
    [InlineData("postgres://me:secret@host/db?sslmod=require", "'sslmod', which Social does not know")]
    [InlineData("postgres://me:secret@host/db?sslmode=secret", "a value for 'sslmode'")]
    [InlineData("postgres://me:secret@/db", "names a host")]
    public void A_bad_one_is_refused_without_quoting_its_password(string url, string cause)
    {
        var message = Assert.Throws<SetupException>(() => ConnectionStrings.WithDefaults(url)).Message;

        Assert.Contains(cause, message);
        Assert.DoesNotMatch("sec|ret", message);
    }

    [Theory]
    [InlineData("redis://cache", "cache:6379", null, null, null, false)]
    [InlineData("redis://:p%40ss,word@cache:7000/2", "cache:7000", null, "p@ss,word", 2, false)]
    [InlineData("rediss://default:secret@cache:6380", "cache:6380", "default", "secret", null, true)]
    public void A_redis_url_is_read(string url, string address, string? user, string? password, int? database, bool ssl)
    {
        var read = SharedTier.Parse(url);

        Assert.EndsWith(address, read.EndPoints.Single().ToString());
        Assert.Equal((user, password, database, ssl), (read.User, read.Password, read.DefaultDatabase, read.Ssl));
    }

    [Theory]
    [InlineData("http://:secret@cache")]
    [InlineData("redis://:secret@cache/first")]
    [InlineData("redis://:secret@cache?ssl=true")]
    public void A_bad_redis_url_is_refused(string url) =>
        Assert.DoesNotContain("secret", Assert.Throws<SetupException>(() => SharedTier.Parse(url)).Message);
}
