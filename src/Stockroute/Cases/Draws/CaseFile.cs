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

    public CaseBasis Basis { get; init; } = new();

    /// <summary>A hash of the sales that its forecasts were made from; 0 if it has none.</summary>
    public long SalesHash { get; init; }

    /// <summary>At mean costs.</summary>
    public SupplyRoutes Routes => field ??= new SupplyRoutes(this.outline, this.scenarios, atLeastCost: false);

    /// <summary>
    /// The first period, from 0, in which the plan orders or keeps less than a business that goes on would; null if there is
    /// none.
    /// </summary>
    public int? FirstDistorted =>
        !Case.Continues && (Routes.LongestLead > 0 || Case.Periods[^1].CanStock.Values.Contains(true))
            ? Math.Max(0, Case.Horizon - 1 - Routes.LongestLead)
            : null;

    /// <summary>By period and scenario, before they are drawn.</summary>
    public IReadOnlyList<IReadOnlyList<ScenarioOutline>> Outlines => this.scenarios;

    public bool HasDistributions => Array.Exists(this.scenarios, IsRandom);

    /// <summary>Whether results are about its distributions themselves, and not about some draws from them.</summary>
    public bool AnswersForDistributions => HasDistributions && !Case.Settings.SetsSamples;

    /// <summary>See <see cref="Draws.Fingerprint"/>.</summary>
    public byte[] Fingerprint => field ??= Hash();

    /// <summary>
    /// With a state in the place of its initial stock and open orders. Goods that are due after its last period are left out.
    /// </summary>
    public CaseFile From(IReadOnlyList<Holding> holdings, IEnumerable<string> notices, bool keepsArrivals = true)
    {
        var amounts = holdings.ToLookup(holding => holding with { Quantity = 0 }, holding => holding.Quantity);
        ByProduct<double> Table(HoldingKind kind, int due, ByProduct<double>? given = null) =>
            ByProduct.Of(this.outline.Sites.Count, this.outline.Products.Count, (site, product) =>
                (given?[site, product] ?? 0) + amounts[new Holding(kind, site, product, due, 0)].Sum()
            );
        Holding[] underWay =
        [
            .. holdings.Where(holding => holding.Kind == HoldingKind.UnderWay && holding.Due < this.scenarios.Length),
        ];
        var none = ByProduct.Everywhere(0.0);
        Period[] periods =
        [
            .. this.outline.Periods.Select(period => keepsArrivals ? period : period.With(CaseFormat.ArrivalQuantity, none)),
        ];
        foreach (var due in underWay.Select(holding => holding.Due).Distinct())
        {
            periods[due] = periods[due].With(CaseFormat.ArrivalQuantity, Table(HoldingKind.UnderWay, due, periods[due].Arrivals));
        }

        var expiring = holdings.Where(holding => holding.Kind == HoldingKind.Expiring && holding.Due < periods.Length);
        foreach (var due in expiring.Select(holding => holding.Due).Distinct())
        {
            periods[due] = periods[due].With(CaseFormat.Rules.OpeningExpiry, Table(HoldingKind.Expiring, due));
        }

        periods[0] = periods[0].With(CaseFormat.OpeningBacklog, Table(HoldingKind.Backlog, 0));
        var changed = this
            .outline.With(CaseFormat.InitialStock, Table(HoldingKind.Stock, 0))
            .With(CaseFormat.OpenOrder, Table(HoldingKind.Order, 0));
        return new CaseFile(
            changed with
            {
                Periods = periods,
                UnderWay = underWay,
            },
            this.scenarios,
            [.. Notices, .. notices],
            this.samplesCell
        )
        {
            Conventions = Conventions,
            Basis = Basis with { Holdings = holdings },
            SalesHash = SalesHash,
        };
    }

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
        ArgumentOutOfRangeException.ThrowIfNotEqual(settings.Periods, this.outline.Horizon);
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
        return fingerprint.Of(this.scenarios, SalesHash);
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
