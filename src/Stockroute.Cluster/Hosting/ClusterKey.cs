using System.Net;
using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Orleans.Connections.Security;

namespace Stockroute.Cluster.Hosting;

/// <summary>
/// The shared secret as a TLS key. Every process derives the same key pair from it, and accepts only a peer that shows
/// the same public key, which TLS makes that peer prove that it holds. So there are no certificates to hand out.
/// </summary>
internal sealed class ClusterKey(string? given)
{
    public const string Variable = "STOCKROUTE_CLUSTER_SECRET";

    /// <summary>Anyone who can connect sees the public key, and can test guesses against it. Each is made slow.</summary>
    private const int Iterations = 600_000;
    private const int ShortSecret = 20;
    private const string Name = "stockroute";

    private readonly string secret = given?.Trim() ?? "";

    public X509Certificate2 Certificate => field ??= Derive();

    /// <exception cref="ClusterException">There is no secret, and the address is not loopback.</exception>
    public void CheckFor(IPEndPoint address, Action<string> notice)
    {
        if (IPAddress.IsLoopback(address.Address) || secret.Length >= ShortSecret)
        {
            return;
        }

        if (secret.Length == 0)
        {
            throw new ClusterException(
                $"{address} is not a loopback address, so it needs a secret. "
                    + $"Set {Variable} to the same long, random text on every machine."
            );
        }

        notice($"{Variable} is short enough to be guessed. Use at least {ShortSecret} random characters.");
    }

    /// <summary>For both ends of every connection. <paramref name="refused"/> hears of a peer with another key.</summary>
    public void Configure(TlsOptions tls, Action refused)
    {
        byte[] own = Certificate.GetPublicKey();
        tls.LocalCertificate = Certificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.RemoteCertificateValidation = (peer, _, _) =>
        {
            bool isOurs =
                peer.GetKeyAlgorithm() == Certificate.GetKeyAlgorithm()
                && peer.GetKeyAlgorithmParametersString() == Certificate.GetKeyAlgorithmParametersString()
                && peer.GetPublicKey().AsSpan().SequenceEqual(own);
            if (!isOurs)
            {
                refused();
            }

            return isOurs;
        };
        tls.OnAuthenticateAsServer = (_, options) =>
            ((SslServerAuthenticationOptions)options.SslServerAuthenticationOptions).CertificateChainPolicy = Offline();
        tls.OnAuthenticateAsClient = (_, options) =>
        {
            options.TargetHost = Name;
            ((SslClientAuthenticationOptions)options.SslClientAuthenticationOptions).CertificateChainPolicy = Offline();
        };
    }

    /// <summary>A stranger's certificate must not make us download anything.</summary>
    private static X509ChainPolicy Offline() =>
        new()
        {
            DisableCertificateDownloads = true,
            RevocationMode = X509RevocationMode.NoCheck,
            TrustMode = X509ChainTrustMode.CustomRootTrust,
        };

    private X509Certificate2 Derive()
    {
        byte[] scalar = Rfc2898DeriveBytes.Pbkdf2(
            Encoding.UTF8.GetBytes(secret),
            "Stockroute cluster key"u8,
            secret.Length == 0 ? 1 : Iterations,
            HashAlgorithmName.SHA256,
            32
        );

        // Below the order of the curve.
        scalar[0] &= 0x7F;
        using var key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = scalar });
        var request = new CertificateRequest($"CN={Name}", key, HashAlgorithmName.SHA256);
        using X509Certificate2 made = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddYears(1)
        );

        // Windows cannot use a key for TLS that has only ever been in memory.
        return X509CertificateLoader.LoadPkcs12(made.Export(X509ContentType.Pkcs12), password: null);
    }
}
