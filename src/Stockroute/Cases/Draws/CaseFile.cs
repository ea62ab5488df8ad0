using Stockroute.Cases.Format;
using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Draws;

internal sealed record CellAddress(string File, int? Row, string Column);

/// <summary>A case that was read without faults. It keeps the distributions, so it can be drawn again.</summary>
internal sealed class CaseFile
{
    // The outline's periods have no scenarios yet.
    private readonly Case outline;
    private readonly ScenarioOutline[][] scenarios;
    private readonly CellAddress samplesCell;

    public CaseFile(Case outline, ScenarioOutline[][] scenarios, IReadOnlyList<string> notices, CellAddress samplesCell)
    {
        this.outline = outline;
        this.scenarios = scenarios;
        this.samplesCell = samplesCell;
        Notices = notices;
        Case = Resolve(outline.Settings);
    }

    /// <summary>As drawn with the case's own settings.</summary>
    public Case Case { get; }

    /// <summary>Files, columns and settings that were ignored.</summary>
    public IReadOnlyList<string> Notices { get; }

    /// <summary>How the files that go with the case are taken to be spelt, where they do not show it.</summary>
    public Conventions Conventions { get; init; } = new();

    /// <summary>By period and scenario, before they are drawn.</summary>
    public IReadOnlyList<IReadOnlyList<ScenarioOutline>> Outlines => this.scenarios;

    public bool HasDistributions => Array.Exists(this.scenarios, IsRandom);

    /// <summary>Whether results are about its distributions themselves, and not about some draws from them.</summary>
    public bool AnswersForDistributions => HasDistributions && !Case.Settings.SetsSamples;

    /// <summary>See <see cref="Draws.Fingerprint"/>.</summary>
    public byte[] Fingerprint => field ??= Hash();

    /// <summary>With this many well-placed points for each distribution; as it was drawn if that is 0.</summary>
    public Case WithPoints(int points) =>
        points == 0 ? Case : Resolve(Case.Settings with { Samples = points, Sampling = Sampling.Quadrature });

    /// <summary>Draws one scenario of one period with other settings.</summary>
    public IReadOnlyList<Conditions> Draw(int period, int scenario, Settings settings) =>
        new PeriodSampler(this.outline, settings, period).Split(this.scenarios[period][scenario]).Draws;

    /// <summary>Draws the case with other settings. Only the number of periods cannot change.</summary>
    /// <exception cref="InvalidCaseException">The number of samples is out of range, or makes the case too large.</exception>
    public Case Resolve(Settings settings)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(settings.Periods, this.scenarios.Length);
        ArgumentOutOfRangeException.ThrowIfNegative(settings.DemandCorrelation);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(settings.DemandCorrelation, 1);
        CheckSamples(settings.Samples);
        var periods = new Period[this.scenarios.Length];
        for (var period = 0; period < periods.Length; period++)
        {
            periods[period] = this.outline.Periods[period] with { Scenarios = Draw(settings, period) };
        }

        return this.outline with
        {
            Settings = settings,
            Periods = periods,
        };
    }

    private static bool IsRandom(ScenarioOutline[] scenarios) => Array.Exists(scenarios, scenario => scenario.IsRandom);

    private byte[] Hash()
    {
        using var fingerprint = new Fingerprint(this.outline);
        return fingerprint.Of(this.scenarios);
    }

    private Scenario[] Draw(Settings settings, int period)
    {
        var outlines = this.scenarios[period];
        return IsRandom(outlines)
            ? Array.ConvertAll(outlines, new PeriodSampler(this.outline, settings, period).Split)
            : Array.ConvertAll(outlines, outline => new Scenario(outline.Name, [outline.Conditions]));
    }

    private void CheckSamples(int samples)
    {
        if (samples is < 1 or > Limits.Samples)
        {
            throw Refusal(samples, $"samples: must be a whole number from 1 to {Limits.Samples}");
        }

        long outcomes = 0;
        foreach (var scenarios in this.scenarios)
        {
            outcomes += (long)scenarios.Length * (IsRandom(scenarios) ? samples : 1);
        }

        var size = Limits.SizeOf(outcomes, this.outline.Sites.Count, this.outline.Lanes.Count, this.outline.Products.Count);
        if (size > Limits.ModelSize)
        {
            throw Refusal(samples, $"the case is too large with {samples} samples, which make {outcomes} outcomes; use fewer");
        }
    }

    /// <summary>Points at the cell only if the number came from it.</summary>
    private InvalidCaseException Refusal(int samples, string message)
    {
        var row = samples == this.outline.Settings.Samples ? this.samplesCell.Row : null;
        var column = row is null ? null : this.samplesCell.Column;
        return new InvalidCaseException([new Fault(this.samplesCell.File, row, column, message)]);
    }
}
