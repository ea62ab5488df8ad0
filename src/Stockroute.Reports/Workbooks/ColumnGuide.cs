using Stockroute.Cases.Format;

namespace Stockroute.Reports.Workbooks;

/// <summary>What a case's workbook says about a column or a setting.</summary>
/// <param name="Note">On its title.</param>
/// <param name="Choices">For a drop-down list.</param>
/// <param name="ListedIn">The table that lists the names which it may hold.</param>
internal sealed record ColumnGuide(string? Note, IReadOnlyList<string>? Choices = null, TableDefinition? ListedIn = null)
{
    public static ColumnGuide OfColumn(string table, string name)
    {
        if (table == SettingFormat.Table)
        {
            return name == "setting"
                ? new("Each setting has a note of its own.", SettingFormat.Names)
                : new("Leave it empty for the default.");
        }

        ColumnDefinition? column = CaseFormat.Find(table)?.Find(name);
        return column is NameDefinition key ? new(key.Note, key.Choices, CaseFormat.Find(key.ListedIn ?? "")) : new(column?.Note);
    }

    public static ColumnGuide OfSetting(string name) =>
        SettingFormat.All.FirstOrDefault(setting => setting.Name == name) is { } known
            ? new(known.Help, known.Choices)
            : new(Note: null);
}
