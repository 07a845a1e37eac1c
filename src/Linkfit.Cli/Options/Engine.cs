namespace Linkfit.Cli.Options;

/// <summary>Where the rows of a fit can be, other than in memory.</summary>
internal enum Engine
{
    Stream,
    DuckDb,
    ClickHouse,
}
