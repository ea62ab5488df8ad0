using System.Numerics;
using System.Reflection;
using System.Runtime.InteropServices;

namespace Stockroute.Cluster.Protocol;

/// <summary>What two processes must have in common.</summary>
internal static class Build
{
    /// <summary>With the commit, if it was built from a clone. Jobs have no format that lasts from one to the next.</summary>
    public static string Version { get; } =
        typeof(Build).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Arithmetic { get; } =
        $"{SystemName} on {RuntimeInformation.ProcessArchitecture} with vectors of {8 * Vector<byte>.Count} bits";

    private static string SystemName =>
        OperatingSystem.IsWindows() ? "Windows"
        : OperatingSystem.IsMacOS() ? "macOS"
        : "Linux";
}
