<linker>
  <!-- Only a compiler reads these, and the library has some 40,000 of them. -->
  <assembly fullname="System.Private.CoreLib">
    <type fullname="System.Runtime.CompilerServices.CompilerFeatureRequiredAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.CompilerGeneratedAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.ExtensionAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.IsReadOnlyAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.IteratorStateMachineAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.NullableAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.NullableContextAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.RequiredMemberAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.ScopedRefAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Runtime.CompilerServices.TupleElementNamesAttribute"><attribute internal="RemoveAttributeInstances" /></type>
    <type fullname="System.Diagnostics.CodeAnalysis.SetsRequiredMembersAttribute"><attribute internal="RemoveAttributeInstances" /></type>
  </assembly>
</linker>
