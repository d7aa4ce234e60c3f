using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Replan.Hosting;

/// <summary>
/// Keys and links. They are long and random, so a plain hash is enough to store them by.
/// </summary>
public static class Secrets
{
    private const int RandomBytes = 32;

    public static string New(string prefix = "") =>
        prefix + Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(RandomBytes));

    public static string Hash(string secret) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));
}
