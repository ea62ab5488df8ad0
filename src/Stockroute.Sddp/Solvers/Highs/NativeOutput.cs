using System.Runtime.InteropServices;

namespace Stockroute.Sddp.Solvers.Highs;

/// <summary>
/// HiGHS's branching can print a line of its own whatever its options say, which would spoil a program's output.
/// </summary>
internal static unsafe class NativeOutput
{
    /// <summary>Points C's standard output, which .NET does not use, at nothing. Does nothing on Windows.</summary>
    public static void Mute()
    {
        nint process = NativeLibrary.GetMainProgramHandle();
        string stream = OperatingSystem.IsMacOS() ? "__stdoutp" : "stdout";
        if (
            OperatingSystem.IsWindows()
            || !NativeLibrary.TryGetExport(process, stream, out nint output)
            || !NativeLibrary.TryGetExport(process, "fopen", out nint open)
        )
        {
            return;
        }

        fixed (
            byte* path = "/dev/null"u8,
                mode = "w"u8
        )
        {
            nint nothing = ((delegate* unmanaged<byte*, byte*, nint>)open)(path, mode);
            *(nint*)output = nothing == 0 ? *(nint*)output : nothing;
        }
    }
}
