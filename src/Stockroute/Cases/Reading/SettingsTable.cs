using System.Globalization;
using Stockroute.Cases.Format;
using Stockroute.Tables;
using Stockroute.Tables.Columns;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Reading;

/// <summary>Reads the settings, each of which has its own kind of value.</summary>
internal sealed class SettingsTable
{
    private const string HalfACalendar = "a calendar needs both of the settings start and period_length";

    private readonly NameColumn setting = new("setting", new Names(), Need.EveryRow) { IsKey = true };
    private readonly SettingValues value = new();
    private readonly Dictionary<string, int> rows = [];

    public SettingsTable(ITableSource source, Findings findings)
    {
        Table = new Table(SettingFormat.Table, findings, [this.setting, this.value], UnmodelledColumns.Titles);
        source.Fill(Table, required: true);
        var periodsMisspelt = false;
        for (var row = 0; row < Table.Count; row++)
        {
            if (Titles.Match(this.setting.TextAt(row), SettingFormat.Names) is string name)
            {
                Register(name, row);
            }
            else
            {
                periodsMisspelt |= PassOver(row) == "periods";
            }
        }

        if (!this.rows.ContainsKey("periods") && !periodsMisspelt && !Table.IsIncomplete && !this.value.IsDamaged)
        {
            findings.Fault(File, null, null, "the number of periods is required: add a row such as periods,12");
        }

        Length = (PeriodLength?)Word(SettingFormat.PeriodLength);
        Settings = ReadValues();
        Conventions = new Conventions((DecimalMark?)Word(SettingFormat.DecimalMark), (DateOrder?)Word(SettingFormat.DateOrder));
    }

    /// <summary>A faulty value is replaced by its default, and by 0 for the number of periods.</summary>
    public Settings Settings { get; }

    /// <summary>It may be given without a start, if something else gives that.</summary>
    public PeriodLength? Length { get; }

    public Conventions Conventions { get; }

    public Table Table { get; }

    public string File => Table.File;

    /// <summary>The row that a spreadsheet shows for the setting, if it is given.</summary>
    public int? RowNumberOf(string setting) => this.rows.TryGetValue(setting, out var row) ? Table.RowNumber(row) : null;

    /// <summary>For a case whose start comes from nowhere else.</summary>
    public void RequireStart()
    {
        if (this.rows.TryGetValue("period_length", out var row) && !this.rows.ContainsKey("start"))
        {
            Table.Fault(row, this.value, HalfACalendar);
        }
    }

    private Settings ReadValues()
    {
        var settings = new Settings { Periods = 0, SetsSamples = this.rows.ContainsKey(SettingFormat.Samples.Name) };
        foreach (var setting in SettingFormat.All.Where(setting => setting.Set is not null))
        {
            var given = setting.Range is NumberRange range ? Number(setting.Name, range) : Word(setting);
            settings = given is double value ? setting.Set!(settings, value) : settings;
        }

        return settings with
        {
            Seed = ReadSeed(settings.Seed),
            Calendar = ReadCalendar(),
            Currency = ReadCurrency(),
        };
    }

    private void Register(string setting, int row)
    {
        if (this.value[row] == "" || this.rows.TryAdd(setting, row))
        {
            return;
        }

        var earlier = this.rows[setting];
        var sameNumber = this.value.NumberAt(row) is double number && number == this.value.NumberAt(earlier);
        if (!sameNumber && !this.value[row].Equals(this.value[earlier], StringComparison.OrdinalIgnoreCase))
        {
            var both = $"rows {Table.RowNumber(earlier)} and {Table.RowNumber(row)}";
            Table.Fault(row, this.value, $"{both} give different values for {setting}");
        }
    }

    /// <summary>Returns the setting that the row probably meant.</summary>
    private string? PassOver(int row)
    {
        var name = this.setting.TextAt(row);
        var meant = Spelling.SlipOf(name, SettingFormat.Names)
            ?? Titles.Fold(name) switch
            {
                "startdate" => "start",
                "discountfactor" or "discountrate" => "discount",
                _ => null,
            };
        if (meant is null)
        {
            Table.Findings.Notice(File, $"setting {Spelling.Quote(name)} is not part of the format and is ignored");
        }
        else
        {
            Table.Fault(row, this.setting, $"{Spelling.Quote(name)} is not a setting{Spelling.DidYouMean(meant)}");
        }

        return meant;
    }

    private double? Number(string setting, NumberRange range)
    {
        if (!this.rows.TryGetValue(setting, out var row))
        {
            return null;
        }

        var number = this.value.NumberAt(row);
        if (number is double known && range.Contains(known))
        {
            return known;
        }

        Table.Fault(row, this.value, $"{setting}: {range.Objection(this.value[row], number)}");
        return null;
    }

    /// <summary>The position of the setting's value among its choices, or among other spellings of them.</summary>
    private int? Word(SettingDefinition setting)
    {
        if (!this.rows.TryGetValue(setting.Name, out var row))
        {
            return null;
        }

        var text = this.value[row];
        var choices = setting.Choices!;
        var position = choices.Concat(setting.OtherSpellings).ToList().ConvertAll(Titles.Fold).IndexOf(Titles.Fold(text));
        if (position < 0)
        {
            var advice = Spelling.Advice(text, choices);
            Table.Fault(row, this.value, $"{Spelling.Quote(text)} is not a choice for {setting.Name}{advice}");
        }

        return position < 0 ? null : position % choices.Count;
    }

    private PeriodCalendar? ReadCalendar()
    {
        var hasStart = this.rows.TryGetValue("start", out var row);
        if (hasStart && !this.rows.ContainsKey("period_length"))
        {
            Table.Fault(row, this.value, HalfACalendar);
        }

        var start = hasStart ? this.value.DateAt(row, byMonth: Length is PeriodLength.Month or PeriodLength.Quarter) : null;
        if (hasStart && start is null)
        {
            Table.Fault(row, this.value, $"start: {Spelling.Quote(this.value[row])} is not a date such as 2027-03-01");
        }

        return start is Days days && Length is PeriodLength known ? new PeriodCalendar(days.First, known) : null;
    }

    private string? ReadCurrency() => this.rows.TryGetValue(SettingFormat.Currency.Name, out var row) ? this.value[row] : null;

    private long ReadSeed(long fallback)
    {
        if (!this.rows.TryGetValue("seed", out var row))
        {
            return fallback;
        }

        if (long.TryParse(this.value[row], NumberStyles.Integer, CultureInfo.InvariantCulture, out var seed))
        {
            return seed;
        }

        if (this.value.NumberAt(row) is double number && number == Math.Floor(number) && Math.Abs(number) < 1e15)
        {
            return (long)number;
        }

        var quoted = Spelling.Quote(this.value[row]);
        Table.Fault(row, this.value, $"seed: must be a whole number of up to 18 digits, but is {quoted}");
        return fallback;
    }
}
