namespace Stockroute.Sddp.Saving;

/// <summary>The first byte of a saved policy.</summary>
internal enum PolicyKind : byte
{
    Cuts = 1,
    Lagrangian = 2,
    Table = 3,
    Echelons = 4,
    Rules = 5,
}
