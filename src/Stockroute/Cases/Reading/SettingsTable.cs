using System.Globalization;
using Stockroute.Cases.Tables;

namespace Stockroute.Cases.Reading;

/// <summary>Reads the settings, each of which has its own kind of value.</summary>
internal sealed class SettingsTable
{
    private static readonly string[] Known =
        ["periods", "discount", "risk_weight", "risk_tail", "samples", "sampling", "seed", "demand_correlation"];

    private readonly NameColumn _setting = new("setting", new Names(), Need.EveryRow) { IsKey = true };
    private readonly NameColumn _value = new("value", new Names(), Need.Header);
    private readonly Dictionary<string, int> _rows = [];
    private readonly Table _table;

    public SettingsTable(ITableSource source, Findings findings)
    {
        _table = new Table("settings", findings, [_setting, _value]);
        source.Fill(_table, required: true);
        var periodsMisspelt = false;
        for (var row = 0; row < _table.Count; row++)
        {
            if (Array.IndexOf(Known, _setting.TextAt(row)) >= 0)
            {
                Register(row);
            }
            else
            {
                periodsMisspelt |= PassOver(row) == "periods";
            }
        }

        if (!_rows.ContainsKey("periods") && !periodsMisspelt && !_table.IsIncomplete)
        {
            findings.Fault(File, null, null, "the number of periods is required: add a row such as periods,12");
        }

        Settings = ReadValues();
    }

    /// <summary>A faulty value is replaced by its default, and by 0 for the number of periods.</summary>
    public Settings Settings { get; }

    public string File => _table.File;

    /// <summary>The row that a spreadsheet shows for the setting, if it is given.</summary>
    public int? RowNumberOf(string setting) => _rows.TryGetValue(setting, out var row) ? _table.RowNumber(row) : null;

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
        var setting = _setting.TextAt(row);
        if (_value[row] == Names.None || _rows.TryAdd(setting, row))
        {
            return;
        }

        var earlier = _rows[setting];
        var sameNumber = NumberText.TryParse(_value.TextAt(row), out var number)
            && NumberText.TryParse(_value.TextAt(earlier), out var other)
            && number == other;
        if (!sameNumber && !_value.TextAt(row).Equals(_value.TextAt(earlier), StringComparison.OrdinalIgnoreCase))
        {
            var rows = $"rows {_table.RowNumber(earlier)} and {_table.RowNumber(row)}";
            _table.Fault(row, _value, $"{rows} give different values for {setting}");
        }
    }

    /// <summary>Returns the setting that the row probably meant.</summary>
    private string? PassOver(int row)
    {
        var name = Spelling.Quote(_setting.TextAt(row));
        var meant = Spelling.SlipOf(_setting.TextAt(row), Known);
        if (meant is null)
        {
            _table.Findings.Notice(File, $"setting {name} is not part of the format and is ignored");
        }
        else
        {
            _table.Fault(row, _setting, $"{name} is not a setting{Spelling.DidYouMean(meant)}");
        }

        return meant;
    }

    private double Number(string setting, NumberRange range, double fallback)
    {
        if (!_rows.TryGetValue(setting, out var row))
        {
            return fallback;
        }

        if (NumberText.TryParse(_value.TextAt(row), out var number) && range.Contains(number))
        {
            return number;
        }

        var objection = range.Objection(_value.TextAt(row));
        _table.Fault(row, _value, $"{setting}: {objection}");
        return fallback;
    }

    private Sampling ReadSampling(Sampling fallback)
    {
        if (!_rows.TryGetValue("sampling", out var row))
        {
            return fallback;
        }

        var text = _value.TextAt(row);
        switch (text.ToLowerInvariant())
        {
            case "latin":
                return Sampling.Latin;
            case "iid":
                return Sampling.Iid;
            default:
                var advice = Spelling.Advice(text, ["latin", "iid"]);
                _table.Fault(row, _value, $"{Spelling.Quote(text)} is not a way of sampling{advice}");
                return fallback;
        }
    }

    private long ReadSeed(long fallback)
    {
        if (!_rows.TryGetValue("seed", out var row))
        {
            return fallback;
        }

        if (long.TryParse(_value.TextAt(row), NumberStyles.Integer, CultureInfo.InvariantCulture, out var seed))
        {
            return seed;
        }

        var text = Spelling.Quote(_value.TextAt(row));
        _table.Fault(row, _value, $"seed: must be a whole number of up to 18 digits, but is {text}");
        return fallback;
    }
}
