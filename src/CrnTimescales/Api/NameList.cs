namespace CrnTimescales;

/// <summary>Lists as a user types them.</summary>
public static class NameList
{
    /// <summary>
    /// The entries of lists such as <c>a, b</c>. A comma within brackets or quotes separates nothing.
    /// </summary>
    public static IReadOnlyList<string> Split(IEnumerable<string> lists)
    {
        ArgumentNullException.ThrowIfNull(lists);
        var items = new List<string>();
        foreach (var list in lists)
        {
            var (start, depth, inQuotes) = (0, 0, false);
            for (var i = 0; i <= list.Length; i++)
            {
                if (i == list.Length || (list[i] == ',' && depth == 0 && !inQuotes))
                {
                    items.Add(list[start..i].Trim());
                    start = i + 1;
                    continue;
                }

                inQuotes ^= list[i] == '"';
                depth +=
                    list[i] is '(' or '[' or '{' ? 1
                    : list[i] is ')' or ']' or '}' ? -1
                    : 0;
            }
        }

        return items.FindAll(item => item.Length > 0);
    }
}
