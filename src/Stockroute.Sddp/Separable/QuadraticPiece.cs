namespace Stockroute.Sddp.Separable;

/// <summary>A stretch of a concave curve whose slope starts at Slope and falls by Fall for each unit.</summary>
internal readonly record struct QuadraticPiece(double Width, double Slope, double Fall);
