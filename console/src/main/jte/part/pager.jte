@import org.rollcall.console.api.Query
@import org.rollcall.console.web.Show
@param Query.Page<?> page
@if(page.total() > page.items().size())
  <nav class="pager" aria-label="Pages">
    <span>${Show.number(page.offset() + 1)}–${Show.number(page.offset() + page.items().size())} of ${Show.number(page.total())}</span>
    @if(!page.previous().isEmpty())<a class="button" href="${page.previous()}">Previous</a>@endif
    @if(!page.next().isEmpty())<a class="button" href="${page.next()}">Next</a>@endif
  </nav>
@endif
