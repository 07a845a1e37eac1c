namespace Linkfit;

/// <summary>Rows that a GLM can be fitted to: a <see cref="Table"/>, or a database table from Linkfit.Sql.</summary>
public interface IDataSource
{
    /// <summary>What the rows are, for messages. It holds no credentials.</summary>
    internal string Description { get; }
}
