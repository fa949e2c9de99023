<sheet name="Edges" r:id="a"/><sheet name="Nodes" r:id="a" state="hidden"/>
<Relationship Id="a" Type="x/worksheet" Target="sheet"/>
<Relationship Id="b" Type="x/sharedStrings" Target="/strings"/>
<si><t>Ann</t></si><si><r><t>B_x006F_</t></r><rPh><t>bo</t></rPh></si>
<row r="2"><c r="B2" t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="b"><v>1</v></c></row>
<row><c r="B3" t="inlineStr"><is><t>Cy</t></is></c><c><v>7</v></c></row>
<row><c r="C4"><v>1.5E1</v></c><c t="e"><v>#REF!</v></c><c><f>1</f><v>0</v></c><c r="ZZ4"><v>1</v></c></row>
<mergeCell ref="B3:B4"/><calcPr fullCalcOnLoad="1"/>
