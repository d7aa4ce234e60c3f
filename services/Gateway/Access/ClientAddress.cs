using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.HttpOverrides;
using IPNetwork = System.Net.IPNetwork;

namespace Replan.Gateway;

/// <summary>
/// Where a request comes from, seen through the proxies that the operator has named.
/// </summary>
internal static class ClientAddress
{
    /// <summary>One subscriber holds a whole IPv6 network of this many leading bytes.</summary>
    private const int SubscriberBytes = 8;

    /// <summary>The name under which a client's requests are counted.</summary>
    public static string Of(HttpContext context)
    {
        var address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        if (address.IsIPv4MappedToIPv6) address = address.MapToIPv4();
        if (address.AddressFamily == AddressFamily.InterNetwork) return $"{address}";
        var bytes = address.GetAddressBytes();
        bytes.AsSpan(SubscriberBytes).Clear();
        return $"{new IPAddress(bytes)}/{SubscriberBytes * 8}";
    }

    /// <exception cref="BadInputException">
    /// The setting holds something else than addresses and networks.
    /// </exception>
    public static void UseTrustedProxies(this WebApplication app, string? proxies)
    {
        if (proxies is null) return;
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto
                | ForwardedHeaders.XForwardedHost,

            // The list is followed back for as long as its entries are trusted proxies.
            ForwardLimit = null,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        foreach (var entry in proxies.Split(',', StringSplitOptions.TrimEntries))
        {
            options.KnownIPNetworks.Add(NetworkOf(entry));
        }

        app.UseForwardedHeaders(options);
    }

    private static IPNetwork NetworkOf(string text)
    {
        if (IPNetwork.TryParse(text, out var network)) return network;
        return IPAddress.TryParse(text, out var address)
            ? new IPNetwork(address, address.GetAddressBytes().Length * 8)
            : throw new BadInputException(
                "REPLAN_TRUSTED_PROXIES",
                $"must list addresses or networks such as 10.0.0.0/8, not \"{text}\"");
    }
}
