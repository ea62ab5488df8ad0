using Stockroute.Distributions;

namespace Stockroute.Cases;

/// <summary>A place and product at which a distribution wins. The scenario is empty unless the row names one.</summary>
internal sealed record RandomCell(
    string Table,
    string Column,
    int Place,
    int Product,
    bool RowNamesProduct,
    string RowScenario,
    Distribution Distribution
);
