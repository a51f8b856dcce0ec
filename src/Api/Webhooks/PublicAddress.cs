using System.Net;
using System.Net.Sockets;

namespace Deblur.Api.Webhooks;

/// <summary>Tells addresses on the internet from those that IANA sets aside for private, local or special use.</summary>
internal static class PublicAddress
{
    private static readonly IPNetwork GlobalUnicast = IPNetwork.Parse("2000::/3");

    // Of IPv6, only what lies inside global unicast: Teredo and 6to4, which can wrap a private IPv4 address, and documentation.
    private static readonly IPNetwork[] SetAside = Array.ConvertAll(
        [
            "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24", "192.0.2.0/24",
            "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "224.0.0.0/3",
            "2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20",
        ],
        (string network) => IPNetwork.Parse(network));

    public static bool Is(IPAddress address)
    {
        var plain = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
        return (plain.AddressFamily == AddressFamily.InterNetwork || GlobalUnicast.Contains(plain))
            && !SetAside.Any(network => network.Contains(plain));
    }
}
