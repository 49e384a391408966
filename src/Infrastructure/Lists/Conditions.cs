using System.Linq.Expressions;
using Social.Infrastructure.Users;
using Condition = System.Linq.Expressions.Expression<System.Func<Social.Infrastructure.Users.UserRow, bool>>;

namespace Social.Infrastructure.Lists;

/// <summary>Puts conditions on rows together, which a lambda in a query cannot. EF then inlines them.</summary>
internal static class Conditions
{
    public static Condition All(IEnumerable<Condition> conditions)
    {
        var row = Expression.Parameter(typeof(UserRow), "row");
        Expression body = Expression.Constant(true);
        foreach (var condition in conditions)
        {
            body = Expression.AndAlso(body, Expression.Invoke(condition, row));
        }

        return Expression.Lambda<Func<UserRow, bool>>(body, row);
    }

    public static Condition Not(Condition condition) =>
        Expression.Lambda<Func<UserRow, bool>>(Expression.Not(condition.Body), condition.Parameters);
}
