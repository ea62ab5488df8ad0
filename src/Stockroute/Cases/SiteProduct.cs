namespace Stockroute.Cases;

/// <summary>A product at a site, which planners call a stock point.</summary>
internal readonly record struct SiteProduct(int Site, int Product);
