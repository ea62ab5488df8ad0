using System.Globalization;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>Reads the settings, each of which has its own kind of value.</summary>
internal sealed class SettingsTable
{
    private static readonly string[] Known =
        ["periods", "discount", "risk_weight", "risk_tail", "samples", "sampling", "seed", "demand_correlation"];

    private readonly NameColumn setting = new("setting", new Names(), Need.EveryRow) { IsKey = true };
    private readonly NameColumn value = new("value", new Names(), Need.Header);
    private readonly Dictionary<string, int> rows = [];
    private readonly Table table;

    public SettingsTable(ITableSource source, Findings findings)
    {
        table = new Table("settings", findings, [this.setting, this.value]);
        source.Fill(table, required: true);
        var periodsMisspelt = false;
        for (var row = 0; row < table.Count; row++)
        {
            if (Array.IndexOf(Known, this.setting.TextAt(row)) >= 0)
            {
                Register(row);
            }
            else
            {
                periodsMisspelt |= PassOver(row) == "periods";
            }
        }

        if (!this.rows.ContainsKey("periods") && !periodsMisspelt && !table.IsIncomplete)
        {
            findings.Fault(File, null, null, "the number of periods is required: add a row such as periods,12");
        }

        Settings = ReadValues();
    }

    /// <summary>A faulty value is replaced by its default, and by 0 for the number of periods.</summary>
    public Settings Settings { get; }

    public string File => table.File;

    /// <summary>The row that a spreadsheet shows for the setting, if it is given.</summary>
    public int? RowNumberOf(string setting) => this.rows.TryGetValue(setting, out var row) ? table.RowNumber(row) : null;

    private Settings ReadValues()
    {
        var defaults = new Settings { Periods = 0 };
        return new Settings
        {
            Periods = (int)Number("periods", NumberRange.Whole(1, Limits.Periods), defaults.Periods),
            Discount = Number("discount", NumberRange.PositiveShare, defaults.Discount),
            RiskWeight = Number("risk_weight", NumberRange.Share, defaults.RiskWeight),
            RiskTail = Number("risk_tail", NumberRange.PositiveShare, defaults.RiskTail),
            Samples = (int)Number("samples", NumberRange.Whole(1, Limits.Samples), defaults.Samples),
            Sampling = ReadSampling(defaults.Sampling),
            Seed = ReadSeed(defaults.Seed),
            DemandCorrelation = Number("demand_correlation", NumberRange.Share, defaults.DemandCorrelation),
        };
    }

    private void Register(int row)
    {
        var setting = this.setting.TextAt(row);
        if (this.value[row] == Names.None || this.rows.TryAdd(setting, row))
        {
            return;
        }

        var earlier = this.rows[setting];
        var sameNumber = NumberText.TryParse(this.value.TextAt(row), out var number)
            && NumberText.TryParse(this.value.TextAt(earlier), out var other)
            && number == other;
        if (!sameNumber && !this.value.TextAt(row).Equals(this.value.TextAt(earlier), StringComparison.OrdinalIgnoreCase))
        {
            var rows = $"rows {table.RowNumber(earlier)} and {table.RowNumber(row)}";
            table.Fault(row, this.value, $"{rows} give different values for {setting}");
        }
    }

    /// <summary>Returns the setting that the row probably meant.</summary>
    private string? PassOver(int row)
    {
        var name = Spelling.Quote(this.setting.TextAt(row));
        var meant = Spelling.SlipOf(this.setting.TextAt(row), Known);
        if (meant is null)
        {
            table.Findings.Notice(File, $"setting {name} is not part of the format and is ignored");
        }
        else
        {
            table.Fault(row, this.setting, $"{name} is not a setting{Spelling.DidYouMean(meant)}");
        }

        return meant;
    }

    private double Number(string setting, NumberRange range, double fallback)
    {
        if (!this.rows.TryGetValue(setting, out var row))
        {
            return fallback;
        }

        if (NumberText.TryParse(this.value.TextAt(row), out var number) && range.Contains(number))
        {
            return number;
        }

        var objection = range.Objection(this.value.TextAt(row));
        table.Fault(row, this.value, $"{setting}: {objection}");
        return fallback;
    }

    private Sampling ReadSampling(Sampling fallback)
    {
        if (!this.rows.TryGetValue("sampling", out var row))
        {
            return fallback;
        }

        var text = this.value.TextAt(row);
        switch (text.ToLowerInvariant())
        {
            case "latin":
                return Sampling.Latin;
            case "iid":
                return Sampling.Iid;
            default:
                var advice = Spelling.Advice(text, ["latin", "iid"]);
                table.Fault(row, this.value, $"{Spelling.Quote(text)} is not a way of sampling{advice}");
                return fallback;
        }
    }

    private long ReadSeed(long fallback)
    {
        if (!this.rows.TryGetValue("seed", out var row))
        {
            return fallback;
        }

        if (long.TryParse(this.value.TextAt(row), NumberStyles.Integer, CultureInfo.InvariantCulture, out var seed))
        {
            return seed;
        }

        var text = Spelling.Quote(this.value.TextAt(row));
        table.Fault(row, this.value, $"seed: must be a whole number of up to 18 digits, but is {text}");
        return fallback;
    }
}
