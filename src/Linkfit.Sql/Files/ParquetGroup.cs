using Linkfit.Batches;

namespace Linkfit.Sql;

/// <summary>A column of some Parquet files.</summary>
/// <param name="Name">Its name in the files.</param>
/// <param name="Stored">The column as DuckDB has it, which renames the second of x and X.</param>
internal sealed record ParquetField(string Name, SqlColumn Stored);

/// <summary>Parquet files that have the same schema.</summary>
/// <param name="FirstPath">One of them, for messages.</param>
/// <param name="From">What follows FROM to read them.</param>
/// <param name="Fields">Their columns, and then any that their folders give.</param>
internal sealed record ParquetGroup(string FirstPath, string From, ParquetField[] Fields)
{
    public static ParquetGroup[] Of(DuckDb database, FileList files)
    {
        const string Type = "concat_ws(' ', type, repetition_type, converted_type, logical_type, scale, precision)";
        string schemas =
            $"SELECT file_name, name, coalesce(num_children, 0), {Type} FROM parquet_schema({ListOf(files.Paths)})";
        var nodesOfFile = database
            .Rows(schemas)
            .ToLookup(
                row => (string)row[0],
                row => new SchemaNode((string)row[1], Children: (int)(double)row[2], (string)row[3])
            );

        List<(string[] Paths, string[] Names)> groups = [];
        foreach (var alike in nodesOfFile.GroupBy(nodes => string.Join('\n', nodes)))
            groups.Add(([.. alike.Select(nodes => nodes.Key)], TopLevelNames([.. alike.First()])));

        // A folder named x=1 would overwrite the files' own x.
        bool folderHidesColumn = groups.Any(group =>
            group.Names.Intersect(files.FolderKeys, StringComparer.OrdinalIgnoreCase).Any()
        );
        bool readsFolders = files.FolderKeys.Length > 0 && !folderHidesColumn;
        return [.. groups.Select(group => Describe(database, group.Paths, group.Names, readsFolders))];
    }

    public SqlColumn? Find(string name) => Array.Find(Fields, field => field.Name == name)?.Stored;

    private static ParquetGroup Describe(DuckDb database, string[] paths, string[] names, bool readsFolders)
    {
        string from = $"read_parquet({ListOf(paths)}, hive_partitioning = {(readsFolders ? "true" : "false")})";
        SqlColumn[] stored = database.ColumnsOf(from);
        return new(
            paths[0],
            from,
            [.. stored.Select((column, j) => new ParquetField(j < names.Length ? names[j] : column.Name, column))]
        );
    }

    private static string ListOf(string[] paths) => $"[{string.Join(", ", paths.Select(FileSet.Literal))}]";

    // A schema lists its root, and then each node before those inside it.
    private static string[] TopLevelNames(SchemaNode[] nodes)
    {
        List<string> names = [];
        int nodesInside = 0;
        foreach (SchemaNode node in nodes.Skip(1))
        {
            if (nodesInside == 0)
                names.Add(node.Name);
            else
                nodesInside--;
            nodesInside += node.Children;
        }
        return [.. names];
    }

    private sealed record SchemaNode(string Name, int Children, string Type);
}
