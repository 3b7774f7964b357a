@import java.util.Collection
@import org.rollcall.console.api.Query
@param Query query
@param String name
@param String label
@param String any
@param Collection<String> choices
<label>${label}
  <select name="${name}">
    <option value="">${any}</option>
    @for(String choice : choices)<option selected="${choice.equals(query.text(name))}">${choice}</option>@endfor
  </select>
</label>
