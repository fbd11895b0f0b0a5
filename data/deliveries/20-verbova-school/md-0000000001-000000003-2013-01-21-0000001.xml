<?xml version="1.0" encoding="UTF-8"?>
<!-- An invented sample: no one and nothing named here exists. It carries no signature. -->
<MD>
  <md.repr>
    <reghistory idnumber="М-4" regdate="2013-01-21"/>
    <organisation fullname="Вербівська музична школа" shortname="ВМШ" ownership="КЗ" ogrn="00000001">
      <address street="Вигадана" house="4" building="" flat="" settlement="Вербова" district="Прикладний" region="Зразкова область" postcode="00001"/>
      <e.contact type="email">office@verbova-school.example</e.contact>
      <official department="Канцелярія" post="Діловод" surname="Зразкова" firstname="Оксана" fathurname="Миколаївна">
        <e.contact type="email">records@verbova-school.example</e.contact>
      </official>
    </organisation>
  </md.repr>
  <doc.repr dcud="0200000" cod_kind="0" type="0">
    <reghistory idnumber="12-од" regdate="2012-03-14"/>
    <confident flag="0"/>
    <soft.envir os="Linux" type="TXT" type_ver="1" char_set="UTF-8" sign_type="ДСТУ 4145:2002"/>
    <search keywords="оцифрування, партитури" title="Наказ про оцифрування нотної бібліотеки" text_index="НАКАЗ № 12-од від 14.03.2012. Про оцифрування нотної бібліотеки. Створити цифрові копії партитур за переліком, що додається, до 1 грудня 2012 року. Вигаданий зразок. Усі назви й особи вигадані."/>
    <refer.to>
      <organization fullname="Майстерня «Камертон»" shortname="Камертон">
        <address street="Вигадана" house="9" building="" flat="" settlement="Вербова" district="Прикладний" region="Зразкова область" postcode="00001"/>
      </organization>
      <official surname="Прикладенко" firstname="Тарас" fathurname="Іванович"/>
    </refer.to>
  </doc.repr>
  <preserv>
    <arch.desc retain="постійно" title="Вербівська музична школа" number="R-12" title_sub="Канцелярія" number_sub="R-12-1" title_folder="Накази з основної діяльності за 2012 рік"/>
    <doc record="0J3QkNCa0JDQlyDihJYgMTIt0L7QtCDQstGW0LQgMTQuMDMuMjAxMi4g0J/RgNC+INC+0YbQuNGE0YDRg9Cy0LDQvdC90Y8g0L3QvtGC0L3QvtGXINCx0ZbQsdC70ZbQvtGC0LXQutC4LiDQodGC0LLQvtGA0LjRgtC4INGG0LjRhNGA0L7QstGWINC60L7Qv9GW0Zcg0L/QsNGA0YLQuNGC0YPRgCDQt9CwINC/0LXRgNC10LvRltC60L7QvCwg0YnQviDQtNC+0LTQsNGU0YLRjNGB0Y8sINC00L4gMSDQs9GA0YPQtNC90Y8gMjAxMiDRgNC+0LrRgy4g0JLQuNCz0LDQtNCw0L3QuNC5INC30YDQsNC30L7Qui4g0KPRgdGWINC90LDQt9Cy0Lgg0Lkg0L7RgdC+0LHQuCDQstC40LPQsNC00LDQvdGWLgo=">
      <app.rec app="0J/QtdGA0LXQu9GW0Log0L/QsNGA0YLQuNGC0YPRgAoxLiDQktC10YHQvdGP0L3QutC4INC00LvRjyDQtNC40YLRj9GH0L7Qs9C+INGF0L7RgNGDCjIuINCV0YLRjtC00Lgg0LTQu9GPINCx0LDQvdC00YPRgNC4CtCS0LjQs9Cw0LTQsNC90LjQuSDQt9GA0LDQt9C+0LouINCj0YHRliDQvdCw0LfQstC4INC5INC+0YHQvtCx0Lgg0LLQuNCz0LDQtNCw0L3Rli4K" reg_contr="0KDQtdGU0YHRgtGA0LDRhtGW0LnQvdC+LdC60L7QvdGC0YDQvtC70YzQvdCwINC60LDRgNGC0LrQsCAxMi3QvtC0LiDQktC40LrQvtC90LDQvdC+IDI4LjExLjIwMTIuINCS0LjQs9Cw0LTQsNC90LjQuSDQt9GA0LDQt9C+0LouINCj0YHRliDQvdCw0LfQstC4INC5INC+0YHQvtCx0Lgg0LLQuNCz0LDQtNCw0L3Rli4K"/>
    </doc>
    <valid>
      <validator fullname="Вербівська музична школа" department="Канцелярія" post="Діловод" surname="Зразкова" firstname="Оксана" fathurname="Миколаївна">
        <validation date="2013-01-21T10:15:00" idnumber="12-од" authenticity="2"/>
      </validator>
    </valid>
  </preserv>
</MD>
