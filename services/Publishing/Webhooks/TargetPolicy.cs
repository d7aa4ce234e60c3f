using System.Net;
using System.Net.Sockets;

namespace Replan.Publishing;

/// <summary>
/// Which addresses a webhook may reach without an administrator's leave, after IANA's
/// special-purpose registries.
/// </summary>
internal static class TargetPolicy
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");
    private static readonly IPNetwork Nat64 = IPNetwork.Parse("64:ff9b::/96");

    private static readonly IPNetwork[] NotPublic =
    [
        .. """
            0.0.0.0/8 10.0.0.0/8 100.64.0.0/10 127.0.0.0/8 169.254.0.0/16 172.16.0.0/12
            192.0.0.0/24 192.0.2.0/24 192.88.99.0/24 192.168.0.0/16 198.18.0.0/15
            198.51.100.0/24 203.0.113.0/24 224.0.0.0/3
            2001::/23 2001:db8::/32 2002::/16 3fff::/20
            """.Split([' ', '\n']).Select(IPNetwork.Parse),
    ];

    public static bool IsPublic(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6 || Nat64.Contains(address))
        {
            // The last four bytes are the IPv4 address that is reached.
            address = new IPAddress(address.GetAddressBytes()[^4..]);
        }

        var isVersion6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        if (isVersion6 && !GlobalUnicast.Contains(address)) return false;
        return !NotPublic.Any(network => network.Contains(address));
    }

    /// <summary>
    /// Why a URL cannot be a target, as far as can be told without looking its host up; null when
    /// it can.
    /// </summary>
    public static string? Refuse(string text, bool allowPrivate)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out var url)
            || url.Scheme is not ("http" or "https"))
        {
            return "must be an http or https address";
        }

        if (url.UserInfo.Length > 0)
        {
            return "must not hold a user name or password; the receiver checks the signature";
        }
        var isPrivate = url.IsLoopback
            || (IPAddress.TryParse(url.DnsSafeHost, out var address) && !IsPublic(address));
        return isPrivate && !allowPrivate
            ? "is a private or link-local address; an administrator can allow it with allowPrivate"
            : null;
    }
}
