using Stockroute.Tables.Spellings;

namespace Stockroute.Cases.Format;

internal enum Sampling
{
    Latin,
    Iid,

    /// <summary>The mean of each equally likely slice, which stands for the distribution. No case can ask for it.</summary>
    Quadrature,
}

/// <summary>When production, and shipments that take time, are decided.</summary>
internal enum Timing
{
    AfterDemand,
    BeforeDemand,
}

internal enum Ending
{
    Stop,
    Continue,
}

internal sealed record Settings
{
    /// <summary>The horizon. A case that continues has further periods, which are planned and not reported.</summary>
    public required int Periods { get; init; }

    public Timing Timing { get; init; }

    public Ending Ending { get; init; }

    /// <summary>Whether a period without a row in the history is unknown, and not 0.</summary>
    public bool IsMissingUnknown { get; init; }

    public double Discount { get; init; } = 1;

    public double RiskWeight { get; init; }

    public double RiskTail { get; init; } = 0.05;

    public int Samples { get; init; } = 20;

    /// <summary>If it does, the case is about those draws, and otherwise about the distributions.</summary>
    public bool SetsSamples { get; init; }

    public Sampling Sampling { get; init; } = Sampling.Latin;

    public long Seed { get; init; } = 1;

    public double DemandCorrelation { get; init; }

    /// <summary>Shown with amounts; null if there is none.</summary>
    public string? Currency { get; init; }

    /// <summary>Null if periods are only numbered.</summary>
    public PeriodCalendar? Calendar { get; init; }
}
