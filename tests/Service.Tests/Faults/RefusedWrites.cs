namespace Deblur.Service.Tests.Faults;

/// <summary>Makes PostgreSQL answer some writes to the job table with an error, until this is disposed.</summary>
public sealed class RefusedWrites(Deployment deployment) : IAsyncDisposable
{
    /// <param name="deployment">Whose database it is.</param>
    /// <param name="condition">Which rows, as in <c>NEW.status = 'Queued'</c>.</param>
    /// <param name="sqlState">The error.</param>
    public static async Task<RefusedWrites> BeginAsync(Deployment deployment, string condition, string sqlState)
    {
        // A sequence keeps its count when the statement is rolled back.
        await deployment.SqlAsync($"""
            CREATE SEQUENCE refusals;
            CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS
                $$ BEGIN PERFORM nextval('refusals'); RAISE SQLSTATE '{sqlState}'; END $$;
            CREATE TRIGGER refuse BEFORE INSERT OR UPDATE ON jobs FOR EACH ROW WHEN ({condition}) EXECUTE FUNCTION refuse()
            """);
        return new RefusedWrites(deployment);
    }

    /// <summary>Returns once one more write has been refused.</summary>
    public async Task NextAsync()
    {
        var before = await CountAsync();
        await Eventually.TrueAsync(async () => await CountAsync() > before, "a write is tried");
    }

    public async ValueTask DisposeAsync() => await deployment.SqlAsync("DROP FUNCTION refuse CASCADE; DROP SEQUENCE refusals");

    private async Task<long> CountAsync() => (long)(await deployment.SqlAsync("SELECT last_value + is_called::int FROM refusals"))!;
}
