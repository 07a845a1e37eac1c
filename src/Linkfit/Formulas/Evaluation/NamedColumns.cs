namespace Linkfit.Formulas;

/// <summary>Joins a formula's names to a table.</summary>
internal static class NamedColumns
{
    /// <summary>The column of a table that the formula names, which must be there.</summary>
    public static Column ColumnOf(this Formula formula, NameNode name, Table table) =>
        table.Find(name.Name) ?? throw formula.Fault(name, table.NoSuchColumnMessage(name.Name));
}
